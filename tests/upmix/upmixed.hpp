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

} // namespace encircle
