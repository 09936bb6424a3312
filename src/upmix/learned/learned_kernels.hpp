// The filters of the learned upmixer; docs/methods.md explains the method.
#pragma once

#include "upmix/network/cells.hpp"
#include "upmix/repan_kernels.hpp"

namespace encircle {

struct LearnedJob {
    /// Each cell has four numbers for the surroundings, and four for each loudspeaker in front.
    static constexpr std::size_t filter_floats(std::size_t speakers) {
        return 4 * (1 + speakers) * cell_count;
    }

    SplitPair input;
    SplitPair earlier_input; ///< What goes around the listener is taken from this.
    Steering steering;
    float* filters; ///< Room for them

    float doubled, matrix; ///< as in `SplitJob`
    float ambience_gain;
    float repanning; ///< From 0 to 1: clear sources are re-panned in a mix too, not only alone.
    bool has_surroundings;

    SplitPair around;
};

struct LearnedKernels {
    /// It passes over the image of `front`, and writes its spectra directly.
    void (*upmix)(const LearnedJob& job, const RepanJob& front);

    template <Isa>
    static LearnedKernels compiled_for();
};

} // namespace encircle
