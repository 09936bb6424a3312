#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

/// Spectra that are always read together are woven: one batch of bins from each in turn, and then
/// the next batch. They then pass through the caches as one stream, and their sum stays in
/// registers.
struct ConvolverKernels {
    /// Makes `spectrum` the `index`th of `count`.
    void (*weave)(Split spectrum, float* woven, std::size_t index, std::size_t count,
                  std::size_t bins);

    struct Partitions {
        const float* past;    ///< A ring of an input's spectra, which get older from `newest` on
        const float* filters; ///< Left and right for each age
        std::size_t count, newest;
    };

    /// Adds their products to `sums`, from the bin `first` up to `end`.
    void (*accumulate)(Partitions partitions, const SplitPair& sums, std::size_t first,
                       std::size_t end);

    template <Isa>
    static ConvolverKernels compiled_for();
};

} // namespace encircle
