#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

struct ConvolverKernels {
    /// sums += input * filters, for the left and the right. `bins` is a multiple of `max_lanes`.
    void (*accumulate)(Split input, const SplitPair& filters, const SplitPair& sums,
                       std::size_t bins);

    template <Isa>
    static ConvolverKernels compiled_for();
};

} // namespace encircle
