// Measuring a response with an exponential sweep, after Farina (AES 108, 2000).
#pragma once

#include "calibrate/bands.hpp"

namespace encircle {

struct Sweep {
    HertzRange range;
    double seconds;
    double peak = 1;

    /// As it is sampled by a clock that counts `clock_ratio` frames for each of the device's.
    Taps samples(double clock_ratio = 1) const;
};

/// A measured response has this many frames, and its time zero this far in: a loudspeaker may be
/// 0.2 s earlier than the one that set the time.
constexpr std::size_t response_frames = 32768;
constexpr std::size_t response_lead = 9600;

/// The response to a sweep that starts at frame `start` of the recording, which may be a fraction.
Taps deconvolve(const Taps& recording, double start, const Sweep& sweep, double clock_ratio);

/// `frames` of a signal from `first` on, with silence where it has none.
Taps excerpt(const Taps& signal, std::ptrdiff_t first, std::size_t frames);

} // namespace encircle
