// Commands for what the settings window does beyond `set`. Each throws an Error when it fails.
#pragma once

#include <string>

namespace encircle {

/// For a request that has no other field: `undo`, `redo`.
void plain_request_command(const std::string& command);

/// Returns once the daemon has gone.
void stop_command();

struct PresetOptions {
    std::string use, save, remove, from_profile;
};

/// With no option it lists them.
void preset_command(const PresetOptions& options, bool json);

/// With no profile it lists them.
void card_command(const std::string& profile, bool json);

void export_to_file_command(const std::string& file);
void import_command(const std::string& file, bool json);

/// `device` is the text in which the file's `Device:` lines look.
void curve_command(const std::string& file, const std::string& device, bool json);

} // namespace encircle
