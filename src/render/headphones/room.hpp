// A small listening room, as two ears hear it from a source on the left and one on the right.
#pragma once

#include "render/headphones/ears.hpp"

namespace encircle {

/// Where the early reflections come from; the second half mirrors the first.
std::vector<Direction> reflection_directions();

/// The room is made at this rate and then resampled, so that it is the same room at every rate.
constexpr double room_design_rate = 48000;

/// The room's answer to a source on `side` (0 is left), at unit power and at `rate`. `reflections`
/// are the ears' responses to `reflection_directions`, at `room_design_rate`.
TapsPair room_response(std::span<const TapsPair> reflections, std::size_t side, double rate);

/// What each of `reflection_directions` contributes to those two answers.
std::vector<TapsPair> each_reflection(std::span<const TapsPair> reflections, double rate);

/// The gain by which a loudspeaker at `azimuth` excites the room's source on `side`.
double room_send(double azimuth, std::size_t side);

} // namespace encircle
