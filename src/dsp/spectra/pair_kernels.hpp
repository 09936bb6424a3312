// Two real channels share one complex FFT, as its real and imaginary parts. These kernels go
// between that interleaved form and separate channels. Lengths are multiples of `max_lanes`.
#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

struct PairKernels {
    /// packed[n] = window[n] * (first[n] + j second[n])
    void (*window)(const float* first, const float* second, const float* window, float* packed,
                   std::size_t size);

    /// The channels' spectra, bins 0 to size / 2 and padding, from the packed one. `packed` needs
    /// room for `size + 1` complex numbers.
    void (*separate)(float* packed, SplitPair spectra, std::size_t size);

    /// The inverse of `separate`.
    void (*combine)(SplitPair spectra, float* packed, std::size_t size);

    /// sum[n] = sum[n + hop] + window[n] * channel[n], for both channels of `packed`.
    void (*overlap_add)(const float* packed, const float* window, float* first_sum,
                        float* second_sum, std::size_t span, std::size_t hop);

    template <Isa>
    static PairKernels compiled_for();
};

} // namespace encircle
