#pragma once

#include "calibrate/duplex.hpp"

#include <functional>

namespace encircle {

/// The microphone's level over the last tenth of a second, in dBFS.
struct MicrophoneLevel {
    double rms_db, peak_db;
};

/// Collects what the microphone hears, from each `play` on.
class Recorder {
public:
    /// Called ten times a second, also if no sound comes. It may throw, to end the measurement.
    using Observer = std::function<void(MicrophoneLevel)>;

    /// With `mixed`, it takes the sum of the microphone's channels for its only one.
    Recorder(Duplex& duplex, const Microphone& microphone, bool mixed, Observer observer);

    const std::string& name() const { return name_; }

    void play(Score score);
    void forget();

    /// Throws an Error if the microphone stops.
    void listen_until(std::size_t frames);

    const std::vector<Taps>& channels() const { return channels_; }
    std::size_t frames() const { return channels_.front().size(); }

    /// Keeps just this one of `channels()` from now on.
    void choose(std::size_t channel);

private:
    void take(const std::vector<float>& interleaved);
    MicrophoneLevel level() const;

    Duplex& duplex_;
    std::string name_;
    std::size_t stride_;
    std::vector<std::size_t> sources_; ///< For each of `channels_`; empty for the sum of all
    Observer observer_;
    std::vector<Taps> channels_;
    std::size_t observed_ = 0;
};

/// Whether it reaches full scale, or is cut off flat below that, as by a preamplifier.
bool is_clipped(std::span<const float> sound);

} // namespace encircle
