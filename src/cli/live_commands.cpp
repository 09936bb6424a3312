#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/table.hpp"
#include "config.hpp"
#include "control/socket.hpp"
#include "daemon/reports.hpp"
#include "pipewire/client.hpp"

#if ENCIRCLE_PULSE
#include "pulse/backend.hpp"
#endif

#include <nlohmann/json.hpp>

namespace encircle {
namespace {

using nlohmann::json;

std::string text_of(const json& value) {
    return value.is_string() ? value.get<std::string>() : value.is_null() ? "none" : value.dump();
}

std::string words_of(const json& list) {
    std::string words;
    for (const auto& word : list)
        words += (words.empty() ? "" : " ") + text_of(word);
    return words;
}

} // namespace

ServerView look_at_server() {
#if ENCIRCLE_PULSE
    if (const auto pulse = PulseConnection::open())
        return view_of(*pulse);
#endif
    if (const auto view = Client().look())
        return *view;
    throw Error("{}", no_server_message);
}

void devices_command(bool as_json) {
    const ServerView view = look_at_server();
    const auto surroundings = Session::Surroundings::of_this_user();
    Planner planner(surroundings.catalog, surroundings.computer);
    auto list = json::array();
    std::vector<Row> rows{{"NAME", "CHANNELS", "PROFILE", "DESCRIPTION"}};
    for (const auto& device : view.devices) {
        json entry = to_json(device);
        entry["default"] = device.name == view.current_default;
        entry["profile"] = nullptr;
        try {
            const auto saved = DeviceSettings::load(
                DeviceSettings::file_for(surroundings.adjustments_folder, device));
            entry["profile"] = planner.plan(device, saved).profile_name;
        } catch (const Error& error) {
            entry["problem"] = error.what();
        }
        rows.push_back({device.name, names_of(device.channels), text_of(entry["profile"]),
                        device.description + (entry["default"] ? " (the default)" : "")});
        list.push_back(entry);
    }
    as_json ? print_json(list) : print_table(rows);
}

void status_command(bool as_json) {
    const json status = ControlClient().ask({{"command", "status"}});
    if (as_json)
        return print_json(status);
    std::vector<Row> rows{{"State:", text_of(status["state"])},
                          {"Server:", text_of(status["server"])}};
    if (!status["target"].is_null())
        rows.insert(
            rows.end(),
            {{"Device:", fmt::format("{} ({})", text_of(status["target"]),
                                     text_of(status["device"]["description"]))},
             {"Profile:",
              fmt::format("{}: {}", text_of(status["profile"]), text_of(status["reason"]))},
             {"Channels:", words_of(status["channels"])},
             {"Latency:",
              fmt::format("{} frames, {:.1f} ms at {} Hz; {} frames for surround",
                          text_of(status["latency_frames"]), status["latency_ms"].get<double>(),
                          text_of(status["rate"]), text_of(status["surround_latency_frames"]))},
             {"DSP load:",
              fmt::format("{:.2f}% of one core", 100 * status["dsp_load"].get<double>())},
             {"Xruns:", text_of(status["xruns"])}});
    for (const auto& stream : status["streams"])
        rows.push_back(
            {"Stream:", fmt::format("{}, {} channels, on {}", text_of(stream["application"]),
                                    text_of(stream["channels"]), text_of(stream["sink"]))});
    for (const auto& note : status["notes"])
        rows.push_back({"Note:", text_of(note)});
    if (!text_of(status["problem"]).empty())
        rows.push_back({"Problem:", text_of(status["problem"])});
    print_table(rows);
}

void set_command(const SetOptions& options) {
    ControlClient daemon;
    if (options.reset)
        daemon.ask({{"command", "reset"}});
    daemon.ask({{"command", "set"},
                {"changes", options.changes},
                {"save", options.save},
                {"folder", std::filesystem::current_path().string()}});
}

void export_command() {
    fmt::print("{}", text_of(ControlClient().ask({{"command", "export"}})["profile"]));
}

} // namespace encircle
