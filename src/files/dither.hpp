#pragma once

#include "dsp/noise.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace encircle {

/// Triangular noise of two steps from peak to peak, which makes the mean and the power of the
/// rounding error independent of the signal. A fixed seed keeps renders repeatable.
class Dither {
public:
    void round_to_16_bits(std::span<float> samples) {
        constexpr double steps = 1 << 15;
        for (float& sample : samples) {
            const double noise = noise_.uniform() + noise_.uniform() - 1;
            const double rounded = std::floor(sample * steps + noise + 0.5);
            sample = static_cast<float>(std::clamp(rounded, -steps, steps - 1) / steps);
        }
    }

private:
    Noise noise_{0};
};

} // namespace encircle
