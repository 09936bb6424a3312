// The main figures of a stereo to 5.1 upmixer, on generated scenes. docs/measurements.md defines
// them.
#pragma once

#include "support/sounds.hpp"

#include <functional>

namespace encircle {

struct Quality {
    double separation_db, room_behind_db, voice_behind_db, voice_in_centre_db;
    double lone_direction_deg, lone_behind_db, spaced_behind_db;
    double warble_db, pre_echo_db;
    double level_error_db, timbre_error_db, surround_likeness;
};

/// `upmix` gives FL FR FC LFE RL RR, in time with its input.
Quality measure_quality(const std::function<Audio(const Audio&)>& upmix);

} // namespace encircle
