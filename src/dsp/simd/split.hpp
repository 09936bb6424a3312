#pragma once

#include "dsp/simd/simd.hpp"

#include <cstddef>

namespace encircle {

/// A spectrum, as separate arrays of real and imaginary parts.
struct Split {
    float* re;
    float* im;
};

/// The spectra of a left and a right channel.
struct SplitPair {
    Split left;
    Split right;
};

/// Such a pair in one array, which one pointer and fixed offsets reach: `max_lanes` real parts of
/// the left, their imaginary parts, the same of the right, and so on.
struct InterleavedPair {
    static constexpr std::size_t floats_per_bin = 4;

    /// Of a bin's real part, on the left (0) or the right (1). The other is `max_lanes` further on.
    static constexpr std::size_t offset_of(std::size_t bin, std::size_t side) {
        return bin / max_lanes * max_lanes * floats_per_bin + 2 * max_lanes * side +
               bin % max_lanes;
    }
};

/// Bins that come in tiles of four batches, wherever those are to lie.
struct Tiles {
    static constexpr std::size_t batches = 4;

    Split first;
    std::size_t batch_step, tile_step; ///< in floats
};

} // namespace encircle
