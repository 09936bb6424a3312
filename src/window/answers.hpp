// The daemon's answers as plain values.
#pragma once

#include "profile/setting.hpp"

#include <nlohmann/json_fwd.hpp>

#include <map>

namespace encircle {

using Values = std::map<std::string, Value>;

/// One row of the table of settings. Its words are not yet translated.
struct Field {
    std::string key, title, help;
    Domain domain;
    Value preset;
};

struct FieldTable {
    std::vector<Field> of_profile, of_speaker;
};

struct Loudspeaker {
    std::string channel;
    double azimuth = 0, elevation = 0, distance = 0;
    bool enabled = true, subwoofer = false, height = false, is_virtual = false;

    std::string key(const std::string& name) const { return "speakers." + channel + "." + name; }
    bool operator==(const Loudspeaker&) const = default;
};

using Loudspeakers = std::vector<Loudspeaker>;

struct Status {
    std::string state, server, target, profile, asked_profile;
    std::vector<std::string> remarks; ///< Its problem, if it has one, and its notes
    double latency_ms = 0, volume = 1;
    Values values;
    Loudspeakers speakers; ///< The real ones, then the virtual ones

    /// The saved settings cannot be played, as when a file has gone, and `values` are stand-ins.
    bool has_problem = false;
};

struct Choice {
    std::string id, label;

    bool operator==(const Choice&) const = default;
};

struct Choices {
    std::vector<Choice> devices, profiles;
};

/// In decibels. A silent channel is absent.
struct Meters {
    std::map<std::string, double> levels, feeds;
    std::vector<double> direct; ///< All round, from straight ahead to the left
};

FieldTable read_fields(const nlohmann::json& answer);
Status read_status(const nlohmann::json& answer);
Choices read_choices(const nlohmann::json& answer);
Meters read_meters(const nlohmann::json& answer);

} // namespace encircle
