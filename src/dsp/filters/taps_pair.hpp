#pragma once

#include "dsp/spectra/design.hpp"

namespace encircle {

/// What one input becomes in a left and a right output.
struct TapsPair {
    Taps left, right;

    std::size_t size() const { return std::max(left.size(), right.size()); }
};

} // namespace encircle
