// Which profile suits which device.
#pragma once

#include "profile/profile.hpp"

namespace encircle {

/// An output device, as either sound server describes it.
struct Device {
    std::string name;
    std::string description = {};
    Channels channels = {};
    int priority = 0;
    std::string bus = {};         ///< Such as "pci", "usb" or "bluetooth".
    std::string form_factor = {}; ///< Such as "internal" or "headset".
    std::string port = {};        ///< The active port's name, such as "analog-output-speaker".
    std::string port_type = {};   ///< Such as "speaker", "headphones" or "hdmi".

    bool unplugged = false; ///< Its port says that nothing is connected.

    bool operator==(const Device&) const = default;
};

/// The machine, as its firmware describes it.
struct Computer {
    std::string product;
    int chassis_type = 0; ///< SMBIOS's number
};

/// "headphones" or "laptop" where the facts show that, else the device's own form factor.
std::string kind_of(const Device& device, const Computer& computer);

/// How specifically `rules` describe the device: the higher, the more. Empty if they do not
/// describe it, or if there are none.
std::optional<int> specificity(const MatchRules& rules, const Device& device,
                               const Computer& computer);

/// The rules in words, such as "port hdmi and channels 6".
std::string describe(const MatchRules& rules);

/// For a device that no profile matches: its own loudspeakers, and plain stereo if those are two.
Profile profile_from_channels(const Channels& channels);

} // namespace encircle
