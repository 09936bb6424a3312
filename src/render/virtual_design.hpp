// The responses by which virtual loudspeakers reach two real channels, for each output mode.
#pragma once

#include "render/loudness.hpp"
#include "render/settings.hpp"

namespace encircle {

struct VirtualPlan {
    OutputMode mode;
    HeadphoneSettings headphones;
    CrosstalkSettings crosstalk;
    Layout pair;   ///< The real left and right channel
    Layout layout; ///< The virtual loudspeakers
    Programme programme;
    bool bypass;
    Setup setup;
};

struct VirtualDesign {
    std::vector<TapsPair> responses; ///< One for each virtual loudspeaker
    std::vector<TapsPair> room;      ///< For sources on the left and on the right, or none
    std::size_t delay = 0;           ///< Taps before the direct sound
};

VirtualDesign design_virtual_speakers(const VirtualPlan& plan);

} // namespace encircle
