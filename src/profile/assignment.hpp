#pragma once

#include "profile/profile.hpp"
#include "profile/setting.hpp"

namespace encircle {

/// One key with its value, as typed, and where it was typed.
struct Assignment {
    std::string key;
    Value value;
    std::string place = {};            ///< Such as "room.toml:12" or "--set"
    std::filesystem::path folder = {}; ///< Where relative files start; empty is the working folder.
};

using Assignments = std::vector<Assignment>;

/// Reads KEY=VALUE.
Assignment parse_assignment(std::string_view text, std::string place);

/// The same assignment with the table's spelling of its key, and its exact value.
/// Throws an Error that names its place if either is wrong.
Assignment interpreted(const Assignment& typed);

/// Applies `changes` in order, and checks that the result makes sense.
Profile with_changes(Profile profile, const Assignments& changes);

} // namespace encircle
