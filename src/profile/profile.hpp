#pragma once

#include "render/settings.hpp"
#include "space/layout.hpp"
#include "upmix/settings.hpp"

#include <string>

namespace encircle {

/// The newest format of profile that this release reads, and the one that it writes.
constexpr int profile_version = 1;

/// Everything that decides how Encircle sounds.
struct Profile {
    std::string description;
    bool bypass = false;
    double gain = 0;
    UpmixSettings upmix;
    BassSettings bass;

    /// In channel order. Empty stands for whatever loudspeakers the device has.
    Layout speakers;

    bool operator==(const Profile&) const = default;
};

} // namespace encircle
