#pragma once

#include "engine/padding.hpp"
#include "engine/switcher.hpp"

namespace encircle {

/// An engine for a sound server: its profile and the server's rate may change while it plays.
/// The audio thread only ever asks for work; the control thread does it in `service`.
class LiveEngine {
public:
    LiveEngine(Profile profile, const Ports& ports, double rate);

    // The control thread's side

    /// If this throws, the last good profile plays on.
    void set_profile(const Profile& profile);
    void service();

    /// Forgets the sound that is still in the engine.
    void flush();

    /// Says that what comes next has nothing to do with what came before.
    void begin_programme() { padding_.forget(); }

    /// The latest reading. Each call asks for a new one, so the first gives silence.
    const Reading& read_meters();

    const Profile& profile() const { return profile_; }
    const Ports& ports() const { return ports_; }
    double rate() const { return rate_; }
    std::size_t latency() const { return latency_; }

    // The audio thread's side

    /// Returns true when `service` should be called soon.
    bool process(Inputs in, Outputs out, std::size_t frames, double rate) noexcept;
    bool slept_through(std::size_t frames) const { return switcher_.slept_through(frames); }

private:
    std::unique_ptr<Engine> build(const Profile& profile, double rate, bool padded);

    Profile profile_;
    Ports ports_;
    double rate_;
    std::size_t latency_ = 0;
    std::atomic<double> wanted_rate_;
    Reading reading_;
    PaddingDetector padding_;
    Switcher switcher_;
};

} // namespace encircle
