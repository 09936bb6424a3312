// Spectra of a whole number of `max_lanes` bins.
#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

struct TurningKernels {
    struct Product {
        Split signal, filter;
    };

    /// Where a pair of filters is to go: the weighted sum of three pairs, with the left one's phase
    /// advanced by `radians_per_bin` and the right one's held back as much.
    struct Aim {
        const SplitPair* corners;
        const float* weights;
        float radians_per_bin;
        float share; ///< Of the way there, for this step
    };

    void (*sum_products)(const Product* products, std::size_t count, Split sum, std::size_t bins);

    /// Moves `filters` a step. `before` += input * what they were; `change` += input * the step.
    void (*glide)(Split input, const Aim& aim, const SplitPair& filters, const SplitPair& before,
                  const SplitPair& change, std::size_t bins);

    template <Isa>
    static TurningKernels compiled_for();
};

} // namespace encircle
