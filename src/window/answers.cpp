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
        domain.titles = row.value("titles", domain.titles);
        fields.push_back({row.at("key"), row.at("title"), row.at("help"), domain,
                          read_value(row.at("default"))});
    }
    return fields;
}

Loudspeaker read_speaker(const json& facts, bool is_virtual) {
    return {facts.at("channel"), facts.at("azimuth"),   facts.at("elevation"), facts.at("distance"),
            facts.at("enabled"), facts.at("subwoofer"), facts.at("height"),    is_virtual};
}

} // namespace

FieldTable read_fields(const json& answer) {
    return {read_rows(answer.at("profile")), read_rows(answer.at("speaker"))};
}

Status read_status(const json& answer) {
    Status status{answer.at("state"),
                  answer.at("server"),
                  read_text(answer.at("target")),
                  read_text(answer.at("profile")),
                  read_text(answer.at("asked_profile")),
                  answer.at("notes"),
                  answer.at("latency_ms"),
                  answer.value("applied_volume", answer.at("volume").get<double>())};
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
    return status;
}

Choices read_choices(const json& answer) {
    Choices choices;
    for (const auto& device : answer.at("devices")) {
        const std::string name = device.at("name");
        const std::string description = device.at("description");
        choices.devices.push_back({name, description.empty() ? name : description});
    }
    for (const auto& name : answer.at("profiles"))
        choices.profiles.push_back({name, name});
    return choices;
}

Meters read_meters(const json& answer) {
    return {answer.at("levels"), answer.at("feeds"), answer.at("direct")};
}

} // namespace encircle
