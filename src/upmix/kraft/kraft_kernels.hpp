// Equation numbers are those of S. Kraft's dissertation on stereo decomposition and upmixing.
#pragma once

#include "upmix/repan_kernels.hpp"

namespace encircle {

struct KraftJob {
    SplitPair input;

    // The model's ambient filters (5.14, 5.15). The left one is real.
    const float* left_filter;
    Split right_filter;

    // What `decompose` finds: direct sound, its panning gains, and each side's ambience.
    Split direct;
    float* left_gain;
    float* right_gain;
    SplitPair ambience;

    // The band limits of section 5.5, from 0 to 1: how much is re-panned and how much separated.
    const float* repanned;
    const float* separated;

    /// The decorrelation tree's leaves that stay in front, for the left and the right ambience.
    const float* front_left;
    const float* front_right;
    float ambience_gain;

    FrontImage image;
    std::size_t bins;
};

struct KraftKernels {
    /// Afterwards gain * direct + ambience equals the input on each side.
    void (*decompose)(const KraftJob& job);

    /// Fills the front image, and scales the ambience to what the tree should spread.
    void (*remix)(const KraftJob& job);

    /// out = left * ambience.left + right * ambience.right (5.10)
    void (*leaf)(SplitPair ambience, const float* left, const float* right, Split out,
                 std::size_t bins);

    template <Isa>
    static KraftKernels compiled_for();
};

} // namespace encircle
