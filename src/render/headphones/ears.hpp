#pragma once

#include "hrtf/head.hpp"

namespace encircle {

/// The most that an equaliser raises a head's response. The KEMAR needs 11 dB. This leaves
/// others about twice that; what lies deeper still is a notch or noise.
constexpr double most_anechoic_boost_db = 18;

/// The minimum-phase filter that multiplies power by `change`, but by `most_db` at most. Outside
/// the band in which heads are measured well, it goes on as at that band's edges.
Response bounded_equaliser(const Curve& change, double most_db, double rate);

/// A head's responses to some directions, made ready to listen through.
struct EarResponses {
    std::vector<TapsPair> pairs;
    std::size_t delay = 0; ///< Taps before the peak of a sound from straight ahead
    bool has_room = false; ///< They were measured in a room, and carry its reverberation.
};

/// Removes the delay that all directions share. One common equaliser, which leaves the differences
/// between ears and directions as they are, then makes the mean of `reference` flat at unit power.
/// Without `equalize` only their level is set.
EarResponses ear_responses(const Head& head, const std::vector<Direction>& directions,
                           const std::vector<Direction>& reference, bool equalize, double rate);

} // namespace encircle
