#pragma once

#include "support/quality.hpp"
#include "support/testing.hpp"

namespace encircle {

inline Quality quality_with(const std::string& changes) {
    const Profile profile = shipped("5.1", changes);
    return measure_quality([&](const Audio& input) { return play(profile, input); });
}

/// The settled part of the output.
inline Audio upmixed(const Audio& input, const std::string& changes = "",
                     const std::string& name = "5.1") {
    return slice(play(shipped(name, "bass.mode=off " + changes), input), 48000, input[0].size());
}

/// Where a dry `player` of a `mix` is heard. Only what is coherent with it counts: inverting it
/// also changes the filters a little for the louder sound around it.
inline double direction_in_mix(const Audio& player, const Audio& mix, const std::string& changes,
                               const std::string& name) {
    const Signal source = slice(sum_of(player), 48000, mix[0].size());
    Audio gains;
    for (const Signal& feed :
         upmixed(mix, changes, name) - upmixed(mix - 2 * player, changes, name))
        gains.push_back(
            {static_cast<float>(energy_of({feed + source}) - energy_of({feed - source}))});
    return direction_of(gains, shipped(name).speakers);
}

} // namespace encircle
