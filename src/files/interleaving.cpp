#include "files/interleaving.hpp"

#include <array>
#include <cstring>

namespace encircle {
namespace {

// Every CPU that Encircle runs on has registers of this size, so nothing is chosen at run time.
using Quartet [[gnu::vector_size(4 * sizeof(float))]] = float;

Quartet quartet_at(const float* from) {
    Quartet values;
    std::memcpy(&values, from, sizeof values);
    return values;
}

/// Reads the four rows `from(0)` to `from(3)`, and writes their columns.
template <class From, class To>
void transpose(From from, To to) {
    const auto low = [](Quartet a, Quartet b) { return __builtin_shufflevector(a, b, 0, 4, 1, 5); };
    const auto high = [](Quartet a, Quartet b) {
        return __builtin_shufflevector(a, b, 2, 6, 3, 7);
    };
    const auto put = [&](std::size_t row, Quartet values) {
        std::memcpy(to(row), &values, sizeof values);
    };
    const Quartet a = quartet_at(from(0)), b = quartet_at(from(1));
    const Quartet c = quartet_at(from(2)), d = quartet_at(from(3));
    put(0, low(low(a, c), low(b, d)));
    put(1, high(low(a, c), low(b, d)));
    put(2, low(high(a, c), high(b, d)));
    put(3, high(high(a, c), high(b, d)));
}

/// Calls `square(in_planes, in_frames)` with the rows of each four channels and four frames, and
/// `single(in_plane, in_frame)` for the samples that are left.
template <class Plane, class Frame, class Square, class Single>
void pair_up(std::span<Plane* const> planes, Frame* samples, std::size_t frames, Square square,
             Single single) {
    const std::size_t count = planes.size();
    const std::size_t squared = count < 4 ? 0 : frames / 4 * 4;
    for (std::size_t next = 0; next < count && squared > 0; next += 4) {
        const std::size_t first = std::min(next, count - 4); // The last four may overlap.
        const std::array four{planes[first], planes[first + 1], planes[first + 2],
                              planes[first + 3]};
        for (std::size_t n = 0; n < squared; n += 4)
            square([&](std::size_t row) { return four[row] + n; },
                   [&](std::size_t row) { return samples + (n + row) * count + first; });
    }
    if (count == 2) { // The compiler vectorises this.
        for (std::size_t n = 0; n < frames; ++n) {
            single(planes[0][n], samples[2 * n]);
            single(planes[1][n], samples[2 * n + 1]);
        }
        return;
    }
    for (std::size_t channel = 0; channel < count; ++channel)
        for (std::size_t n = squared; n < frames; ++n)
            single(planes[channel][n], samples[n * count + channel]);
}

} // namespace

void interleave(std::span<const float* const> planes, float* samples, std::size_t frames) {
    pair_up(
        planes, samples, frames,
        [](auto in_planes, auto in_frames) { transpose(in_planes, in_frames); },
        [](float in_plane, float& in_frame) { in_frame = in_plane; });
}

void deinterleave(const float* samples, std::span<float* const> planes, std::size_t frames) {
    pair_up(
        planes, samples, frames,
        [](auto in_planes, auto in_frames) { transpose(in_frames, in_planes); },
        [](float& in_plane, float in_frame) { in_plane = in_frame; });
}

} // namespace encircle
