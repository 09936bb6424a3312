// What the rules beside the network read from its cells.
#pragma once

#include "upmix/covariance/covariance_kernels.hpp"
#include "upmix/network/cells.hpp"

#include <array>
#include <cmath>
#include <span>

namespace encircle {

using Cells = std::array<float, cell_count>;
using Views = std::span<const Stokes, view::count>;

/// It keeps a ratio of two silences finite.
constexpr float least_sum = 1e-20F;

/// A view's Stokes parameters over its power.
struct Directions {
    Directions(const Steering& steering, std::size_t view)
        : level(steering.directions[3 * view]), in_phase(steering.directions[3 * view + 1]),
          quadrature(steering.directions[3 * view + 2]) {}

    float coherence(std::size_t cell) const {
        return std::sqrt(level[cell] * level[cell] + in_phase[cell] * in_phase[cell] +
                         quadrature[cell] * quadrature[cell]);
    }

    const float *level, *in_phase, *quadrature;
};

/// Twice the power of the side signal
inline float side_power(const Stokes& view, std::size_t cell) {
    return std::max(view.power[cell] - view.in_phase[cell], least_sum);
}

/// Of the cells that resolve partials, from `first` on: 0.04 for noise, and 0.1 to 0.4 for voices
/// and music.
inline float tonality_of(const Cells& amplitudes, std::size_t first) {
    float peaks = 0;
    float total = least_sum;
    for (std::size_t cell = first + 2; cell + 2 < single_bins; ++cell) {
        const float beside = std::sqrt(amplitudes[cell - 2] * amplitudes[cell + 2]);
        peaks += std::abs(amplitudes[cell] - beside);
        total += amplitudes[cell] + beside;
    }
    return peaks / total;
}

} // namespace encircle
