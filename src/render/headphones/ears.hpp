#pragma once

#include "hrtf/head.hpp"

namespace encircle {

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
