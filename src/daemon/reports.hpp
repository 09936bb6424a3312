// What the daemon tells its clients. docs/control.md gives the fields.
#pragma once

#include "daemon/session.hpp"

#include <nlohmann/json_fwd.hpp>

namespace encircle {

nlohmann::json status_of(const Session& session);
nlohmann::json meters_of(const Session& session);

/// The devices, profiles, presets and profiles of the sound card that there are to choose from.
nlohmann::json choices_of(const Session& session);

/// The table of settings, for a client that makes its controls from it.
nlohmann::json table_of_settings();

nlohmann::json table_of_starting_points();

nlohmann::json to_json(const Device& device);

} // namespace encircle
