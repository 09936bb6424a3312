// Spectra of a `OddFrequencyFft`, with at least `max_lanes` times `max_lanes` bins. Each pair of
// filters is an `InterleavedPair`.
#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

struct TrackedKernels {
    /// Moves a source's pair of filters toward the weighted sum of three pairs, with the left one
    /// `half_itd` frames earlier and the right one as much later.
    struct Step {
        Split input;
        float* filters;
        const float *first, *second, *third;
        float first_weight, second_weight, third_weight;
        float half_itd;
        float share; ///< Of the way there
    };

    /// `before` += each input * its filters as they were. `after` = the same with the moved ones.
    struct Block {
        const Step* steps;
        std::size_t count;
        SplitPair before, after;
    };

    struct Glide {
        const Block* blocks;
        std::size_t count;
        const float* frequencies;
        std::size_t bins;
        float* scratch; ///< `scratch_floats` for each step
    };

    /// sums += input * filters, for the left and the right.
    void (*hold)(Split input, const float* filters, const SplitPair& sums, std::size_t bins);

    void (*glide)(Glide job);
    std::size_t (*scratch_floats)(std::size_t bins);

    /// In whole batches. `fade` is the share of `to`.
    void (*cross_fade)(const float* from, const float* to, const float* fade, float* out,
                       std::size_t frames);

    template <Isa>
    static TrackedKernels compiled_for();
};

} // namespace encircle
