// The one table of settings. The parser, the command line, the live properties and the reference
// page all read it.
#pragma once

#include "profile/profile.hpp"
#include "profile/setting.hpp"

namespace encircle {

const std::vector<Setting<Profile>>& profile_settings();

/// The keys under [speakers.NAME].
const std::vector<Setting<Speaker>>& speaker_settings();

/// Such as "speakers.RL.gain".
std::string speaker_key(Channel channel, const std::string& key);

/// The files that its settings name.
std::vector<std::filesystem::path> files_used_by(const Profile& profile);

/// Whether the two differ only in controls, and in settings that apply to neither.
bool same_structure(const Profile& one, const Profile& other);

/// Every setting of `profile`, its loudspeakers' included, under its full key.
std::vector<std::pair<std::string, Value>> values_of(const Profile& profile);

} // namespace encircle
