#include "desktop/requests.hpp"

#include "base/error.hpp"
#include "profile/settings.hpp"

#include <nlohmann/json.hpp>

namespace encircle {
namespace {

using nlohmann::json;

json names_to_json(const Channels& channels) {
    auto names = json::array();
    for (const Channel channel : channels)
        names.push_back(name_of(channel));
    return names;
}

json status_of(const Session& session) {
    const ServerStatus server =
        session.server() != nullptr ? session.server()->status() : ServerStatus{};
    const auto& plan = session.plan();
    json status;
    status["server"] = server.server;
    status["state"] = !plan ? "waiting" : server.playing ? "playing" : "idle";
    status["problem"] = session.problem();
    status["rate"] = static_cast<int>(server.rate);
    status["latency_frames"] = server.latency_frames;
    status["latency_ms"] = 1000 * static_cast<double>(server.latency_frames) / server.rate;
    status["surround_latency_frames"] = server.surround_latency_frames;
    status["dsp_load"] = server.load;
    status["volume"] = server.volume;
    status["xruns"] = server.xruns;
    status["streams"] = json::array();
    for (const auto& stream : server.streams)
        status["streams"].push_back({{"application", stream.application},
                                     {"sink", stream.sink},
                                     {"channels", stream.channels}});
    for (const char* key : {"target", "device", "profile", "reason"})
        status[key] = nullptr;
    status["notes"] = status["channels"] = json::array();
    status["settings"] = json::object();
    if (!plan)
        return status;
    status["target"] = plan->device.name;
    status["device"] = to_json(plan->device);
    status["profile"] = plan->profile_name;
    status["reason"] = plan->reason;
    status["notes"] = plan->notes;
    status["channels"] = names_to_json(channels_of(plan->profile.speakers));
    for (const auto& [key, value] : values_of(plan->profile))
        status["settings"][key] = std::visit([](const auto& held) { return json(held); }, value);
    return status;
}

json carry_out(Session& session, const json& request) {
    const auto command = request.at("command").get<std::string>();
    if (command == "set") {
        Assignments changes;
        for (const auto& change : request.at("changes")) {
            changes.push_back(parse_assignment(change.get<std::string>(), "set"));
            changes.back().folder = request.value("folder", "/");
        }
        session.set(changes, request.value("save", false));
    } else if (command == "reset") {
        session.reset();
    } else if (command == "export") {
        if (!session.plan())
            throw Error("Encircle has no device to play to yet");
        return {{"profile", to_toml(session.plan()->profile)}};
    } else if (command != "status") {
        throw Error("the running Encircle does not know the command \"{}\"; restart it", command);
    }
    return status_of(session);
}

} // namespace

json to_json(const Device& device) {
    return {{"name", device.name},
            {"description", device.description},
            {"channels", names_to_json(device.channels)},
            {"form_factor", device.form_factor},
            {"port", device.port},
            {"port_type", device.port_type}};
}

json answer_request(Session& session, const std::string& message) {
    try {
        return carry_out(session, json::parse(message));
    } catch (const std::exception& error) {
        return {{"error", error.what()}};
    }
}

} // namespace encircle
