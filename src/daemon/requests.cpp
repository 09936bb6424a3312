#include "daemon/requests.hpp"

#include "base/error.hpp"
#include "daemon/reports.hpp"

#include <nlohmann/json.hpp>

namespace encircle {
namespace {

nlohmann::json carry_out(Session& session, const nlohmann::json& request) {
    const auto command = request.at("command").get<std::string>();
    if (command == "meters")
        return meters_of(session);
    if (command == "choices")
        return choices_of(session);
    if (command == "settings")
        return table_of_settings();
    if (command == "export") {
        if (!session.plan())
            throw Error("Encircle has no device to play to yet");
        return {{"profile", to_toml(session.plan()->profile)}};
    }

    if (command == "set") {
        Assignments changes;
        for (const auto& change : request.at("changes")) {
            changes.push_back(parse_assignment(change.get<std::string>(), "set"));
            changes.back().folder = request.value("folder", "/");
        }
        session.set(changes, request.value("save", false));
    } else if (command == "reset") {
        session.reset();
    } else if (command == "choose") {
        session.choose(request.at("device").get<std::string>());
    } else if (command != "status") {
        throw Error("the running Encircle does not know the command \"{}\"; restart it", command);
    }
    return status_of(session);
}

} // namespace

nlohmann::json answer_request(Session& session, const std::string& message) {
    try {
        return carry_out(session, nlohmann::json::parse(message));
    } catch (const std::exception& error) {
        return {{"error", error.what()}};
    }
}

} // namespace encircle
