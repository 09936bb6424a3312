// Which profile suits which device.
#pragma once

#include "base/message.hpp"
#include "settings/devices/device.hpp"
#include "settings/schema/profile.hpp"

namespace encircle {

/// Whether any of the facts fits any of the shell patterns, which have "|" between them.
bool matches(const std::string& patterns, const std::vector<std::string>& facts);

/// "headphones" or "laptop" where the device says so, else the device's own form factor.
std::string kind_of(const Device& device, const Computer& computer);

/// How specifically `rules` describe the device: the higher, the more. Empty if they do not
/// describe it, or if there are none.
std::optional<int> specificity(const MatchRules& rules, const Device& device,
                               const Computer& computer);

/// The rules in words, such as "port hdmi and channels 6".
Message describe(const MatchRules& rules);

/// For a device that no profile matches: its own loudspeakers, and plain stereo if those are two.
Profile profile_from_channels(const Channels& channels);

} // namespace encircle
