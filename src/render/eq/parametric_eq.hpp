#pragma once

#include "dsp/filters/section.hpp"

#include <array>
#include <string>

namespace encircle {

constexpr std::size_t max_eq_filters = 100;

/// The left and the right channel's sections; a preamp is a section too.
using ParametricEq = std::array<Cascade, 2>;

/// Reads the ParametricEQ.txt of AutoEq and Equalizer APO. `file` names it in errors.
ParametricEq parse_parametric_eq(std::string_view text, const std::string& file);

} // namespace encircle
