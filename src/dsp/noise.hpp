#pragma once

#include <cstdint>

namespace encircle {

/// SplitMix64: the same sequence on every platform, which <random>'s distributions do not promise.
class Noise {
public:
    explicit Noise(std::uint64_t seed) : state_(seed) {}

    /// Uniform from 0 up to 1.
    double uniform() {
        std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return static_cast<double>((bits ^ bits >> 31) >> 11) * 0x1p-53;
    }

    /// Bell-shaped, with zero mean and unit variance.
    double bell() { return 2 * (uniform() + uniform() + uniform()) - 3; }

private:
    std::uint64_t state_;
};

} // namespace encircle
