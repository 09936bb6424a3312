// Between the frames of a file and the engine's planes.
#pragma once

#include "dsp/simd/planes.hpp"

#include <span>

namespace encircle {

void interleave(std::span<const float* const> planes, float* samples, std::size_t frames);
void deinterleave(const float* samples, std::span<float* const> planes, std::size_t frames);

} // namespace encircle
