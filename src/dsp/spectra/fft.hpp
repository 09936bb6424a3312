#pragma once

#include "dsp/simd/planes.hpp"

#include <complex>
#include <span>

namespace encircle {

/// Bins 0 to size / 2, for designing filters.
using Response = std::vector<std::complex<double>>;

/// The spectrum of `signal`, padded with zeros to `size` points.
Response spectrum_of(std::span<const float> signal, std::size_t size);

/// The inverse of `spectrum_of`.
std::vector<float> signal_of(const Response& spectrum);

} // namespace encircle
