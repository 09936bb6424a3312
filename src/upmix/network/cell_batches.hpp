// How kernels go between bins and cells, and read a network's outputs.
#pragma once

#include "dsp/simd/batch.hpp"
#include "upmix/network/cells.hpp"

namespace encircle {
namespace { // NOLINT(cert-dcl59-cpp): as in batch.hpp

constexpr std::size_t wide_width(std::size_t first_bin) {
    return first_bin < 256 ? 16 : first_bin < 512 ? 64 : 128;
}

struct EachFourTimes {
    static constexpr std::size_t at(std::size_t lane) { return lane / narrow_width; }
};

/// Calls `body(bin, of)` for each batch of bins, where `of(plane)` gives their cells' values. Bins
/// above 24 kHz go with the last cell.
template <class B, class Body>
void for_bins_of_cells(std::size_t bins, Body body) {
    std::size_t bin = 0;
    for (; bin < single_bins && bin < bins; bin += lanes)
        body(bin, [=](const float* plane) { return load<B>(plane + bin); });
    for (; bin < narrow_bins && bin < bins; bin += lanes)
        body(bin, [=](const float* plane) {
            const B cells = load<B>(plane + single_bins + (bin - single_bins) / narrow_width);
            return shuffled<EachFourTimes>(cells, cells);
        });
    for (std::size_t cell = first_wide_cell; bin < bins; ++cell) {
        const std::size_t end = cell + 1 < cell_count ? bin + wide_width(bin) : bins;
        for (; bin < end && bin < bins; bin += lanes)
            body(bin, [=](const float* plane) { return B(plane[cell]); });
    }
}

/// To 1 part in 10^4 of its range, by Lambert's continued fraction for tanh(x / 2).
template <class B>
B sigmoid(B x) {
    const B half = clamp(B(0.5F) * x, -4.97F, 4.97F); // The fraction reaches 1 there.
    const B square = half * half;
    const B above = B(135135.F) + square * (B(17325.F) + square * (B(378.F) + square));
    const B below = B(135135.F) + square * (B(62370.F) + square * (B(3150.F) + square * B(28.F)));
    return B(0.5F) + B(0.5F) * half * above * inverse(below);
}

/// A point in the Poincaré sphere. A lone source lies on its surface, a diffuse field at its
/// centre.
template <class B>
struct Direction {
    B level, in_phase, quadrature;

    friend Direction operator+(Direction a, Direction b) {
        return {a.level + b.level, a.in_phase + b.in_phase, a.quadrature + b.quadrature};
    }
    friend Direction operator*(B gain, Direction a) {
        return {gain * a.level, gain * a.in_phase, gain * a.quadrature};
    }
    friend B norm(Direction a) {
        return a.level * a.level + a.in_phase * a.in_phase + a.quadrature * a.quadrature;
    }
};

/// It is added to a view's side power, which bounds the ratio of its mid to its side to about 4.
inline constexpr float least_side = 0.03F;

template <class B>
Direction<B> direction_of(const Steering& steering, std::size_t view, std::size_t cell) {
    const float* const* planes = steering.directions + 3 * view;
    return {load<B>(planes[0] + cell), load<B>(planes[1] + cell), load<B>(planes[2] + cell)};
}

} // namespace
} // namespace encircle
