// Where Encircle's files are, whether it runs installed or from its build folder.
#pragma once

#include <filesystem>
#include <string_view>

namespace encircle {

/// $XDG_CONFIG_HOME/encircle
std::filesystem::path user_config_folder();
std::filesystem::path shipped_profiles_folder();
std::filesystem::path spa_plugin_file();

/// Expands a leading "~/", and takes a relative path to start at `folder`.
std::filesystem::path resolve_path(std::string_view typed, const std::filesystem::path& folder);

} // namespace encircle
