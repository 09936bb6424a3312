#pragma once

#include "dsp/filters/section.hpp"

namespace encircle {

/// The two stages of the weighting of ITU-R BS.1770, for any rate.
inline Section k_weighting_shelf() {
    return shelf_section(Pass::high, 1500, 4);
}

inline Section k_weighting_high_pass() {
    return pass_section(Pass::high, 38, 0.5);
}

} // namespace encircle
