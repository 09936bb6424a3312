// The spectrum as the networks see it. tools/training has the same in Python, to train them on.
#pragma once

#include "dsp/simd/simd.hpp"
#include "dsp/simd/split.hpp"

namespace encircle {

/// A cell is one bin up to 1.5 kHz, where partials are resolved, and 4 to 128 bins above that.
constexpr std::size_t cell_count = 96;
constexpr std::size_t feature_count = 26;

/// Each cell's covariance is kept for the last two frames, and smoothed over three times.
namespace view {
enum : std::size_t { previous, now, fast, medium, slow, count };
}

/// What a network has made of a frame. Each plane has a value for every cell.
struct Steering {
    const float* const* outputs;

    /// For each view, three planes: its Stokes parameters over its power.
    const float* const* directions;

    const float* wetness; ///< 0 for one dry source, and 1 for anything else
};

} // namespace encircle
