#include "window/answers.hpp"

#include <nlohmann/json.hpp>

namespace encircle {
namespace {

using nlohmann::json;

Value read_value(const json& value) {
    if (value.is_boolean())
        return value.get<bool>();
    return value.is_number() ? Value(value.get<double>()) : Value(value.get<std::string>());
}

std::string read_text(const json& text) {
    return text.is_null() ? "" : text.get<std::string>();
}

std::vector<Field> read_rows(const json& rows) {
    std::vector<Field> fields;
    for (const auto& row : rows) {
        const auto& names = Domain::kind_names;
        const auto* kind = std::find(names.begin(), names.end(), read_text(row.at("kind")));
        Domain domain{kind != names.end() ? static_cast<Domain::Kind>(kind - names.begin())
                                          : Domain::Kind::text,
                      row.at("least"), row.at("most"), row.at("unit"), row.at("words")};
        row.at("titles").get_to(domain.titles);
        row.at("explanations").get_to(domain.explanations);
        fields.push_back({row.at("key"), row.at("title"), row.at("help"), domain,
                          read_value(row.at("default")), row.at("applies"), row.at("sound")});
    }
    return fields;
}

Loudspeaker read_speaker(const json& facts, bool is_virtual) {
    return {facts.at("channel"), facts.at("azimuth"),   facts.at("elevation"), facts.at("distance"),
            facts.at("enabled"), facts.at("subwoofer"), facts.at("height"),    is_virtual};
}

void read_listeners_facts(const json& answer, Status& status) {
    if (const json& device = answer.at("device"); device.is_object()) {
        status.device_description = device.at("description");
        status.device_channels = static_cast<int>(device.at("channels").size());
    }
    status.is_new_device = answer.at("new_device");
    status.can_undo = answer.at("can_undo");
    status.can_redo = answer.at("can_redo");
    answer.at("applying").get_to(status.applying);
    answer.at("changed").get_to(status.changed);
    answer.at("excluded").get_to(status.excluded);
    for (const auto& stream : answer.at("streams"))
        status.players.push_back({stream.at("application"), stream.at("program"),
                                  stream.at("treatment"), stream.at("reason")});
    const json tracking = answer.value("tracking", json::object());
    status.tracker = {tracking.value("state", "off"), tracking.value("problem", ""),
                      tracking.value("port", 0)};
}

} // namespace

std::optional<FieldTable> read_fields(const json& answer) try {
    return FieldTable{read_rows(answer.at("profile")), read_rows(answer.at("speaker"))};
} catch (const json::exception&) {
    return std::nullopt;
}

std::vector<Sound> read_starting_points(const json& answer) {
    std::vector<Sound> points;
    for (const auto& row : answer.value("starting_points", json::array())) {
        points.push_back({row.at("title"), row.at("help"), {}});
        for (const auto& [key, value] : row.at("settings").items())
            points.back().values[key] = read_value(value);
    }
    return points;
}

Status read_status(const json& answer) {
    Status status{answer.at("state"),
                  answer.at("server"),
                  read_text(answer.at("target")),
                  read_text(answer.at("profile")),
                  read_text(answer.at("asked_profile")),
                  answer.at("notes"),
                  answer.at("latency_ms"),
                  answer.at("applied_volume")};
    // The remarks on one change come last, and the next status would take them away again.
    status.remarks.resize(status.remarks.size() - answer.value("remarks", json::array()).size());
    const std::string problem = answer.at("problem");
    status.has_problem = !problem.empty();
    if (status.has_problem)
        status.remarks.insert(status.remarks.begin(), problem);
    for (const auto& [key, value] : answer.at("settings").items())
        status.values[key] = read_value(value);
    for (const auto& facts : answer.at("speakers")) {
        const Loudspeaker& speaker = status.speakers.emplace_back(read_speaker(facts, false));
        for (const auto& [name, value] : facts.items()) // Those not in use have no settings yet.
            status.values[speaker.key(name)] = read_value(value);
    }
    for (const auto& facts : answer.at("virtual_speakers"))
        status.speakers.push_back(read_speaker(facts, true));
    read_listeners_facts(answer, status);
    return status;
}

HeadPose read_pose(const json& status) {
    const json tracking = status.value("tracking", json::object());
    return {std::round(tracking.value("yaw", 0.0)), std::round(tracking.value("pitch", 0.0)),
            std::round(tracking.value("roll", 0.0))};
}

Choices read_choices(const json& answer) {
    Choices choices;
    for (const auto& device : answer.at("devices")) {
        const std::string name = device.at("name");
        const std::string description = device.at("description");
        choices.devices.push_back({name, description.empty() ? name : description});
    }
    answer.at("profiles").get_to(choices.profiles);
    for (const auto& preset : answer.at("presets"))
        choices.presets.push_back({preset.at("name"), preset.at("in_use")});
    for (const auto& offer : answer.at("card_profiles"))
        choices.card_profiles.push_back(
            {offer.at("name"), offer.at("description"), offer.at("channels"), offer.at("active")});
    return choices;
}

Meters read_meters(const json& answer) {
    return {answer.at("levels"), answer.at("feeds"), answer.at("direct")};
}

} // namespace encircle
