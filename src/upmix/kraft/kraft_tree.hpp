#pragma once

#include "dsp/spectra/stft.hpp"
#include "upmix/upmixer.hpp"

namespace encircle {

/// Kraft's decorrelation tree (section 5.4), multiplied out into one response for each leaf.
///
/// It departs from the text twice. Each pair of filters sums to one in power, not in magnitude,
/// which would lose up to 3 dB a stage. And the random gains are drawn every 100 Hz or so and
/// interpolated: one for each bin has an impulse response as long as the block, which wraps round.
struct KraftTree {
    KraftTree(const UpmixPlan& plan, Framing framing);

    Samples left_filter;  ///< H_AL, which is real
    Spectra right_filter; ///< H_AR

    /// Responses for the left and the right ambience.
    struct Leaf {
        Samples left, right;
    };
    Leaf front;
    std::vector<Leaf> leaves;
    std::size_t leaves_around = 0; ///< They come first; the others are above.
    SpeakerList speakers;          ///< of `leaves`
};

} // namespace encircle
