// How kernels go between bins and cells, and read a network's outputs.
#pragma once

#include "dsp/simd/batch.hpp"
#include "upmix/network/cells.hpp"

namespace encircle {
namespace { // NOLINT(cert-dcl59-cpp): as in batch.hpp

// Cells of one bin, then cells of four, and then cells of whole batches
inline constexpr std::size_t single_bins = 64;
inline constexpr std::size_t narrow_bins = 128;
inline constexpr std::size_t narrow_width = 4;
inline constexpr std::size_t first_wide_cell =
    single_bins + (narrow_bins - single_bins) / narrow_width;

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

template <class B>
Direction<B> direction_of(const Steering& steering, std::size_t view, std::size_t cell) {
    const float* const* planes = steering.directions + 3 * view;
    return {load<B>(planes[0] + cell), load<B>(planes[1] + cell), load<B>(planes[2] + cell)};
}

/// Takes a centred source out of a pair, as `mask` of the mid signal less `leak` of the side
/// signal. The side signal is free of that source, so it can cancel what others have put into the
/// mid.
template <class B>
struct CentreFilter {
    static constexpr std::size_t outputs = 5;
    static constexpr std::size_t planes = 3;

    B mask;
    Complex<B> leak;

    /// Each view offers its least-squares leak, and the network weighs them.
    static CentreFilter steered(const Steering& steering, std::size_t cell) {
        constexpr float least_side = 0.03F; // bounds each view's leak to about 4
        Complex<B> leak{B(0.F), B(0.F)};
        for (std::size_t each = view::now; each < view::count; ++each) {
            const auto direction = direction_of<B>(steering, each, cell);
            const B weight = (load<B>(steering.outputs[each] + cell) + B(0.2F)) *
                             inverse(B(1 + least_side) - direction.in_phase);
            leak = leak + weight * Complex<B>{direction.level, -direction.quadrature};
        }
        const B mask = sigmoid(load<B>(steering.outputs[0] + cell));
        return {mask, mask * leak};
    }

    void store_in(float* const* to, std::size_t cell) const {
        store(to[0] + cell, mask);
        store(Split{to[1], to[2]}, cell, leak);
    }

    template <class Of>
    static CentreFilter loaded(const float* const* from, Of of) {
        return {of(from[0]), {of(from[1]), of(from[2])}};
    }

    Complex<B> apply(Complex<B> left, Complex<B> right) const {
        return B(0.5F) * (mask * (left + right) - leak * (left - right));
    }
};

} // namespace
} // namespace encircle
