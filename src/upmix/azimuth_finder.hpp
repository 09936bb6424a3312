#pragma once

#include "dsp/stft.hpp"

#include <array>

namespace encircle {

/// Finds where the sound in each auditory band of two ear signals comes from.
///
/// Each band scores every azimuth against a head model: by the waveform's time difference up to
/// 1.6 kHz, and above that by the envelope's and by the level difference. What the other bands
/// have found then decides between a band's rival answers.
class AzimuthFinder {
public:
    static constexpr std::size_t candidates = 64; ///< Evenly from right to left
    using Scores = std::array<float, candidates>;

    struct Band {
        std::size_t first_bin, end_bin;
        double hertz;
        double azimuth = 0; ///< degrees
        float power = 0;    ///< Of its coherent sound

        // What the head model expects of each candidate
        Scores delay{}, level{};

        Scores score{}; ///< Log-likelihoods
        float recent_power = 0, clarity = 0;
    };

    AzimuthFinder(Framing framing, double rate);

    /// `clarity` is, for each bin, from 0 for diffuse sound to 1 for one source.
    void observe(SplitPair ears, const float* clarity) noexcept;

    /// They cover all bins.
    const std::vector<Band>& bands() const { return bands_; }

private:
    void accumulate(Band& band, SplitPair ears, const float* clarity) noexcept;
    void score_waveform(Band& band, float step) noexcept;
    void score_envelope(Band& band, float left, float right) noexcept;
    void decide(Band& band, const Scores& prior) const noexcept;

    double bin_hertz_;
    float fast_step_, slow_step_, onset_step_;
    std::vector<Band> bands_;
    std::vector<std::complex<float>> cross_;
    std::vector<float> left_power_, right_power_;
    std::vector<std::array<Scores, 2>> phasors_; ///< The model's cosine and sine, for the low bins
};

} // namespace encircle
