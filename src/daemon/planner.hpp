#pragma once

#include "daemon/memory.hpp"
#include "profile/catalog.hpp"

#include <map>

namespace encircle {

/// How one device is to be played.
struct Plan {
    Device device;
    std::string profile_name;
    std::string reason; ///< Why that profile
    Profile profile;    ///< Adjusted, and fitted to the device
    std::vector<std::string> notes;
    std::vector<std::filesystem::path> files; ///< All that it was read from
    std::string asked_profile = {};           ///< Empty if it was chosen for the device
};

/// Chooses a device's profile and makes it fit.
class Planner {
public:
    Planner(Catalog catalog, Computer computer)
        : catalog_(std::move(catalog)), computer_(std::move(computer)) {}

    const Catalog& catalog() const { return catalog_; }

    /// Throws an Error if the adjustments cannot be followed. A profile that has become broken is
    /// noted, and its last good version stands in.
    Plan plan(const Device& device, const DeviceSettings& adjustments);

private:
    LoadedProfile load(const std::string& name, Plan& plan);
    LoadedProfile best_match(Plan& plan);

    Catalog catalog_;
    Computer computer_;
    std::map<std::string, LoadedProfile> last_good_;
};

} // namespace encircle
