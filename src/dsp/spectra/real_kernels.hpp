#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

/// The passes of a `RealFft`. Its tables and buffers are interleaved, as `load_interleaved` says.
struct RealKernels {
    struct Tables {
        std::size_t points; ///< of the complex transform: half of the signal's length
        const float*
            twiddles; ///< For each pass but the last, radix - 1 for each batch or longer run
        const float* last_pass; ///< The roots of unity of its radix, as plain pairs
        const float* halving;   ///< -j exp(-jπ bin / points) / 2, for the lower half of the bins
        float* work;
        float* other_work;
    };

    std::size_t lanes;

    /// That of the pass which takes in runs of `run` points. It is the last if it leaves one run.
    std::size_t (*radix_at)(std::size_t points, std::size_t run);

    void (*forward)(const Tables& tables, const float* signal, const float* window, Split spectrum);

    /// sum[n] = sum[n + hop] + window[n] * the nth of the signal's last `span` samples
    void (*overlap_add)(const Tables& tables, Split spectrum, const float* window, float* sum,
                        std::size_t span, std::size_t hop);

    template <Isa>
    static RealKernels compiled_for();
};

} // namespace encircle
