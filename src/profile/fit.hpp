#pragma once

#include "profile/profile.hpp"

namespace encircle {

struct FittedProfile {
    Profile profile;
    std::vector<std::string> notes; ///< What had to change, in words for the user.
};

/// `profile` with just the loudspeakers that play on a device with these channels, under the
/// device's names. The sound of those that it lacks then goes to the others.
///
/// No channels stand for a file, which takes any loudspeakers, and 5.1 if the profile names none.
FittedProfile fit_to_device(Profile profile, const Channels& device);

} // namespace encircle
