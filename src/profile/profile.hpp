#pragma once

#include "render/settings.hpp"
#include "space/layout.hpp"
#include "upmix/settings.hpp"

#include <string>

namespace encircle {

/// The newest format of profile that this release reads, and the one that it writes.
constexpr int profile_version = 1;

enum class Content { stereo, binaural };

/// Patterns for the devices that a profile is chosen for. Empty ones are not asked.
struct MatchRules {
    std::string node, port, form_factor, channels, product;

    bool operator==(const MatchRules&) const = default;
};

struct DynamicsSettings {
    double night = 0;

    bool operator==(const DynamicsSettings&) const = default;
};

/// Everything that decides how Encircle sounds.
struct Profile {
    std::string description;
    bool bypass = false;
    double gain = 0;
    MatchRules match;
    Content content = Content::stereo;
    UpmixSettings upmix;
    DynamicsSettings dynamics;
    BassSettings bass;
    OutputSettings output;
    HeadphoneSettings headphones;
    CrosstalkSettings crosstalk;

    /// In channel order. Empty stands for whatever loudspeakers the device has.
    Layout speakers;

    bool operator==(const Profile&) const = default;
};

} // namespace encircle
