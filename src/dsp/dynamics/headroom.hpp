#pragma once

#include "dsp/simd/block_kernels.hpp"
#include "dsp/simd/planes.hpp"

namespace encircle {

/// A gain ahead of the limiter. It falls when a peak passes full scale, and returns too slowly to
/// be heard, so that a loud master plays at one steady level and the limiter has little left to do.
/// Until a peak has passed full scale, sound passes bit for bit. It belongs to the audio thread.
class Headroom {
public:
    Headroom(std::size_t channels, bool enabled, const ProcessSpec& spec);

    /// `also` is null, or as many channels again that must fit under the same gain. `others` is the
    /// peak of what will be mixed with the result. The result is valid until the next call.
    Inputs process(Inputs in, Inputs also, float others, std::size_t frames) noexcept;

    /// Switched off, the gain returns as fast as it would fall.
    void enable(bool enabled) noexcept { enabled_ = enabled; }

    /// Goes on from where `other` is.
    void continue_from(const Headroom& other) noexcept;
    void reset() noexcept;

    double gain() const { return gain_; }

    /// Of the last block of `in`, before the gain and after it.
    float peak_before() const { return peak_before_; }
    float peak_after() const { return peak_after_; }

private:
    float peak_of(Inputs channels, std::size_t frames) const noexcept;
    void take_peaks(Inputs channels, std::size_t frames) noexcept;
    double follow(double peak) noexcept;

    BlockKernels blocks_;
    std::size_t fall_frames_, hold_frames_, settling_frames_;
    double fall_, rise_; ///< Factors for each frame
    Planes output_;
    Samples gains_;

    bool enabled_;
    double gain_ = 1, goal_ = 1;
    std::size_t fall_left_ = 0, hold_left_ = 0, settling_left_ = 0;
    float peak_before_ = 0, peak_after_ = 0;
};

} // namespace encircle
