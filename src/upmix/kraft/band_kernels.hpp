// Kraft's filter bank with one band of one channel in each lane: the left channel's eight bands,
// then the right's. A "row" is one sample of all sixteen.
#pragma once

#include "dsp/simd/simd.hpp"

namespace encircle {

constexpr std::size_t bank_bands = 8;
constexpr std::size_t bank_lanes = 2 * bank_bands;

/// A fifth-order Butterworth crossover as two all-passes (2.12, 2.13). Half their sum is the low
/// band and half their difference the high one. A band that does not pass through this crossover
/// gets the first all-pass alone, which is its compensating section (2.18).
struct Crossover {
    // NOLINTBEGIN(*-avoid-c-arrays): kernels cannot use std::array's functions
    float first[2];  ///< a1 and a2 of A1's one section
    float second[3]; ///< a1 and a2 of A2's second-order section, then a1 of its first-order one
    float first_gain[bank_lanes], second_gain[bank_lanes];
    float state[5][bank_lanes];
    // NOLINTEND(*-avoid-c-arrays)
};

struct BandKernels {
    /// In place.
    void (*cross_over)(Crossover& crossover, float* rows, std::size_t frames);

    /// Recursive averaging of each lane's power (2.21).
    void (*follow_power)(const float* rows, const float* steps, float* powers, std::size_t frames);

    /// Adds each row's weighted sum to `out`. The gains move by `slopes` every sample.
    void (*mix)(const float* rows, float* gains, const float* slopes, float* out,
                std::size_t frames);

    template <Isa>
    static BandKernels compiled_for();
};

} // namespace encircle
