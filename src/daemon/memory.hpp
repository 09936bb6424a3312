// What Encircle remembers from one run to the next.
#pragma once

#include "daemon/device.hpp"
#include "profile/document.hpp"

namespace encircle {

/// The devices that the user has chosen, the latest first. The server forgets them once our own
/// sink is the default.
class DeviceHistory {
public:
    explicit DeviceHistory(std::filesystem::path file);

    const std::vector<std::string>& names() const { return names_; }
    void remember(const std::string& name);

private:
    std::filesystem::path file_;
    std::vector<std::string> names_;
};

/// A user's changes for one device: settings, and perhaps a profile, as `extends`.
class DeviceSettings {
public:
    /// A device's ports are adjusted apart, since they may be loudspeakers and headphones.
    static std::filesystem::path file_for(const std::filesystem::path& folder,
                                          const Device& device);

    /// None, if there is no such file.
    static DeviceSettings load(const std::filesystem::path& file);
    void save(const std::filesystem::path& file) const;

    /// The key "profile" chooses the profile; "auto" takes that choice back.
    void add(const Assignment& change);
    void add(const DeviceSettings& later);

    /// Drops the changes that `saved` now makes, so that a later edit of its file takes effect.
    /// Those that must still outweigh one of `overriding` stay.
    void forget_what_is_saved(const DeviceSettings& saved, const DeviceSettings& overriding);

    const std::optional<std::string>& profile() const { return profile_; }
    const Assignments& changes() const { return changes_; }

private:
    std::optional<std::string> profile_;
    Assignments changes_;
};

} // namespace encircle
