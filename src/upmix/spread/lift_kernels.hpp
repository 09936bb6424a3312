// The per-bin work of lifting a pair's ambience; docs/methods.md explains the method.
#pragma once

#include "upmix/covariance/covariance_kernels.hpp"

namespace encircle {

struct LiftJob {
    SplitPair input;
    SplitPair lifted; ///< What goes above
    SplitPair taken;  ///< What the pair must lose for the total power to hold
    Stokes covariance;
    float covariance_step;
    float* trust; ///< For each band, from 0 to 1: how surely it holds no dry sound
    float trust_step;
    const float* upper_shares; ///< For each bin, the share of its power that Lee's allocation lifts
    std::size_t bins;
};

/// The ambience of one frame, by the band that it is allocated to.
struct LiftedPowers {
    float lower, upper;
};

struct LiftKernels {
    LiftedPowers (*lift)(const LiftJob& job);

    template <Isa>
    static LiftKernels compiled_for();
};

} // namespace encircle
