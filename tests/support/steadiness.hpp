// Whether sound stays where it is. docs/measurements.md defines the figures.
#pragma once

#include "support/dialogue.hpp"

namespace encircle {

struct Steadiness {
    double singer_centre_percent, singer_wander_percent;
    double ducking_db, pulled_percent;
};

/// `upmix` gives FL FR FC LFE RL RR, in time with its input.
Steadiness measure_steadiness(const Playing& upmix);

} // namespace encircle
