// The commands. Each throws an Error when it fails.
#pragma once

#include "files/wav_header.hpp"
#include "profile/assignment.hpp"

namespace encircle {

/// --profile and --set
struct ProfileChoice {
    std::string name;
    Assignments changes;
};

struct RenderOptions {
    std::string input, output;
    std::optional<SampleFormat> format;
    bool allow_truncated = false;
};

void render_command(const RenderOptions& options, const ProfileChoice& choice);
void check_command(const ProfileChoice& choice);
void profiles_command(bool json);

enum class Listing { table, json, markdown };
void settings_command(Listing listing);

} // namespace encircle
