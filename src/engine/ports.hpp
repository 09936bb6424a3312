#pragma once

#include "space/channel.hpp"

namespace encircle {

/// What an engine is connected to.
struct Ports {
    Channels inputs = stereo_channels(); ///< Only FL FR is upmixed; the rest is surround already.
    Channels outputs = {}; ///< A device's channels in its order; empty for the profile's own.

    /// The surround inputs hold stereo in FL and FR, so those two are upmixed after all.
    bool padded = false;

    /// Surround inputs that the programme does not have. They still play, should they sound.
    Channels unused = {};

    bool carry_stereo() const { return padded || inputs == stereo_channels(); }
};

} // namespace encircle
