// The filters of the learned upmixer; docs/methods.md explains the method.
#pragma once

#include "upmix/network/cells.hpp"
#include "upmix/repan_kernels.hpp"

namespace encircle {

struct LearnedJob {
    static constexpr std::size_t filter_planes = 15;

    SplitPair input;
    SplitPair earlier_input; ///< What goes around the listener is taken from this.
    Steering steering;
    float* const* filters; ///< Room for what is worked out for each cell

    float doubled, matrix; ///< as in `SplitJob`
    float ambience_gain;
    float repanning; ///< From 0 to 1: clear sources are re-panned in a mix too, not only alone.
    bool has_surroundings;

    FrontImage image;
    SplitPair around;
    std::size_t bins;
};

struct LearnedKernels {
    void (*split)(const LearnedJob& job);

    template <Isa>
    static LearnedKernels compiled_for();
};

} // namespace encircle
