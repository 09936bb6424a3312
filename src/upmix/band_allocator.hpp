#pragma once

#include "dsp/filters/filters.hpp"
#include "dsp/simd/block_kernels.hpp"
#include "upmix/settings.hpp"

namespace encircle {

/// Lee's perceptual band allocation: the lower band of the ambience stays at ear level and the
/// upper band goes to the height layer. In every mode the two bands' powers sum to the input's.
class BandAllocator {
public:
    BandAllocator(const UpmixSettings& settings, const ProcessSpec& spec);

    /// Returns lower left, lower right, upper left and upper right, valid until the next call.
    Inputs process(Inputs ambience, std::size_t frames) noexcept;

    double crossover() const { return hertz_; }

private:
    void follow_spectrum() noexcept;

    BlockKernels blocks_;
    bool adaptive_;
    double hertz_;
    Cascade lower_, upper_;
    Filters filters_;
    Planes bands_;

    std::size_t interval_;
    std::size_t elapsed_ = 0;
    double lower_energy_ = 0, upper_energy_ = 0;
};

} // namespace encircle
