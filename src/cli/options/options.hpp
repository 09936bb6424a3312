// The commands' names, options and help. Each function adds some, in the order of `--help`.
#pragma once

#include "cli/commands.hpp"

#include <CLI/CLI.hpp>

namespace encircle {

/// What has been typed. Only one command runs, so they share these.
struct Arguments {
    std::string profile, target, file, format;
    std::optional<std::string> starting_point, preset;
    Names changes, names;
    RunOptions run;
    bool runs_daemon = false; ///< After parsing, so that it does not keep the parser in memory
    RenderOptions render;
    request::Set set;
    AppsOptions apps;
    PresetOptions presets;
    bool json = false, json_errors = false, markdown = false, reset = false, take_default = false;

    /// The profile, with the changes of --preset, --for and --set.
    ProfileChoice choice(const std::string& otherwise = "") const;
};

void add_daemon_commands(CLI::App& app, Arguments& given);
void add_test_commands(CLI::App& app, Arguments& given);
void add_history_and_preset_commands(CLI::App& app, Arguments& given);
void add_sharing_commands(CLI::App& app, Arguments& given);
void add_file_commands(CLI::App& app, Arguments& given);

// What several commands have

/// `type` stands for the value in the help.
template <class T>
CLI::Option* add_option(CLI::App* command, const char* name, const char* type, T& value,
                        const std::string& help) {
    return command->add_option(name, value, help)->type_name(type);
}

/// One without a variable, which its command counts.
CLI::Option* add_flag(CLI::App* command, const char* name, const char* help);

/// A command with --json.
CLI::App* add_listing(CLI::App& app, Arguments& given, const char* name, const char* help);

CLI::Validator key_value();
void add_set_option(CLI::App* command, Arguments& given, const char* help);
void add_starting_point(CLI::App* command, Arguments& given);
void add_changes(CLI::App* command, Arguments& given); ///< Those two
void add_profile_options(CLI::App* command, Arguments& given, const std::string& otherwise);

} // namespace encircle
