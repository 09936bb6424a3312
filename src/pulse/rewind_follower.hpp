#pragma once

#include "dsp/block_kernels.hpp"
#include "dsp/planes.hpp"

namespace encircle {

/// PulseAudio renders ahead, and rewinds when a volume changes or a stream comes or goes. It tells
/// a plug-in that it has, but not how far. This finds the place again, by looking for the new
/// input in the old, and supplies what led up to it so that the engine can be brought back there.
class RewindFollower {
public:
    /// `lead_in` is how many frames the engine needs to forget what it holds.
    RewindFollower(std::size_t channels, std::size_t lead_in, double rate);

    // Audio thread

    void record(Inputs in, std::size_t frames) noexcept;

    /// Goes back to where `in` continues, and returns the `lead_in` frames before that place.
    /// They are silence if the input is new.
    Inputs rewind(Inputs in, std::size_t frames) noexcept;

    std::size_t lead_in() const { return lead_in_; }

private:
    std::size_t find(const float* clue, std::size_t length, const float* past) noexcept;

    BlockKernels blocks_;
    std::size_t lead_in_, reach_;
    Planes past_;
    std::size_t end_;
    Samples correlation_, silence_;
    std::vector<const float*> result_;
};

} // namespace encircle
