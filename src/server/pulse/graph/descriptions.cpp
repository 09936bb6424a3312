#include "server/pulse/graph/descriptions.hpp"

#include <array>

namespace encircle {
namespace {

std::string port_type_name(std::uint32_t type) {
    switch (type) {
    case PA_DEVICE_PORT_TYPE_SPEAKER:
        return "speaker";
    case PA_DEVICE_PORT_TYPE_HEADPHONES:
        return "headphones";
    case PA_DEVICE_PORT_TYPE_HEADSET:
        return "headset";
    case PA_DEVICE_PORT_TYPE_HDMI:
        return "hdmi";
    case PA_DEVICE_PORT_TYPE_SPDIF:
        return "spdif";
    case PA_DEVICE_PORT_TYPE_LINE:
        return "line";
    default:
        return "";
    }
}

Channels channels_in(const pa_channel_map& map) {
    Channels channels;
    for (std::size_t index = 0; index < map.channels; ++index) // Unknown ones are kept apart.
        channels.push_back(find_channel(or_empty(pa_channel_position_to_string(map.map[index])))
                               .value_or(static_cast<Channel>(index_of(Channel::AUX0) + index)));
    return channels;
}

/// Sandboxes number their processes alike, so the binary is part of it.
std::string process_in(const pa_proplist* properties) {
    const std::string id = or_empty(pa_proplist_gets(properties, PA_PROP_APPLICATION_PROCESS_ID));
    return id.empty()
               ? ""
               : id + or_empty(pa_proplist_gets(properties, PA_PROP_APPLICATION_PROCESS_BINARY));
}

} // namespace

std::string or_empty(const char* text) {
    return text != nullptr ? text : "";
}

void add_sink(PulseState& state, const pa_sink_info& info) {
    Device device{info.name, or_empty(info.description), channels_in(info.channel_map)};
    device.bus = or_empty(pa_proplist_gets(info.proplist, PA_PROP_DEVICE_BUS));
    device.form_factor = or_empty(pa_proplist_gets(info.proplist, PA_PROP_DEVICE_FORM_FACTOR));
    if (const pa_sink_port_info* port = info.active_port) {
        device.port = port->name;
        device.port_type = port_type_name(port->type);
        device.unplugged = port->available == PA_PORT_AVAILABLE_NO;
    }
    if (const auto card = state.cards.find(info.card); card != state.cards.end())
        device.clues = card->second.clues();
    // The server does not tell its own ranking. It too puts real cards before all else.
    device.priority = (info.flags & PA_SINK_HARDWARE) != 0 ? 1 : 0;
    device.clues.is_digital = (info.flags & PA_SINK_SET_FORMATS) != 0;
    std::vector<std::string> formats;
    for (std::size_t index = 0; index < info.n_formats; ++index) {
        std::array<char, PA_FORMAT_INFO_SNPRINT_MAX> text{};
        formats.emplace_back(pa_format_info_snprint(text.data(), text.size(), info.formats[index]));
    }
    const std::string driver = or_empty(info.driver);
    const bool shares_volume =
        driver.ends_with("ladspa-sink.c") || driver.ends_with("virtual-sink.c");
    using enum OwnSinkState::Effect;
    state.sinks.push_back({.index = info.index,
                           .module = info.owner_module,
                           .device = device,
                           .volume = info.volume,
                           .rate = info.sample_spec.rate,
                           .muted = info.mute != 0,
                           .suspended = info.state == PA_SINK_SUSPENDED,
                           .effect = shares_volume ? devices
                                     : pa_proplist_contains(info.proplist, undone_key) > 0
                                         ? undone
                                         : applied,
                           .run = or_empty(pa_proplist_gets(info.proplist, run_key)),
                           .card = info.card,
                           .plays_to = or_empty(pa_proplist_gets(info.proplist, device_key)),
                           .formats = formats});
}

void add_input(PulseState& state, const pa_sink_input_info& info) {
    const auto property = [&](const char* key) {
        return or_empty(pa_proplist_gets(info.proplist, key));
    };
    const std::string application = property(PA_PROP_APPLICATION_NAME);
    state.inputs.push_back(
        {.index = info.index,
         .sink = info.sink,
         .module = info.owner_module,
         .application = application.empty() ? or_empty(info.name) : application,
         .program = property(PA_PROP_APPLICATION_PROCESS_BINARY),
         .process = process_in(info.proplist),
         .role = property(PA_PROP_MEDIA_ROLE),
         .stored_as = property("module-stream-restore.id"),
         .channels = channels_in(info.channel_map),
         .has_client = info.client != PA_INVALID_INDEX,
         .is_encoded = info.format != nullptr && pa_format_info_is_pcm(info.format) == 0,
         .muted = info.mute != 0,
         .is_ours = application == "Encircle"});
}

void add_card(PulseState& state, const pa_card_info& info) {
    SoundCard& card = state.cards[info.index] = {or_empty(info.name)};
    for (std::uint32_t index = 0; info.profiles2 != nullptr && index < info.n_profiles; ++index) {
        const pa_card_profile_info2& profile = *info.profiles2[index];
        card.profiles.push_back(
            {or_empty(profile.name), or_empty(profile.description), profile.available != 0});
    }
    if (info.active_profile2 != nullptr)
        card.active = or_empty(info.active_profile2->name);
}

void add_stored(PulseState& state, const pa_ext_stream_restore_info& info) {
    state.stored.push_back(
        {info.name, or_empty(info.device), info.channel_map, info.volume, info.mute});
}

void describe_source(std::vector<PulseSource>& sources, const pa_source_info& info) {
    sources.push_back({info.name, or_empty(info.description), or_empty(info.monitor_of_sink_name),
                       info.channel_map, info.mute != 0 || pa_cvolume_is_muted(&info.volume) != 0});
}

void add_module(PulseState& state, const pa_module_info& info) {
    // With `global`, they act on the streams of all sinks.
    const std::string name = or_empty(info.name);
    state.pauses_for_calls |= (name == "module-role-cork" || name == "module-role-ducking") &&
                              or_empty(info.argument).find("global") == std::string::npos;
}

void add_source(Recorders& recorders, const pa_source_info& info) {
    recorders.monitored[info.index] = or_empty(info.monitor_of_sink_name);
}

void add_recorder(Recorders& recorders, const pa_source_output_info& info) {
    const auto source = recorders.monitored.find(info.source);
    const std::string process = process_in(info.proplist);
    const std::string name = or_empty(pa_proplist_gets(info.proplist, PA_PROP_APPLICATION_NAME));
    if (source == recorders.monitored.end() || process.empty() || info.corked != 0 ||
        or_empty(info.resample_method) == "peaks")
        return;
    if (source->second.empty())
        recorders.state.listening_processes.push_back(process);
    else if (name != "Encircle")
        recorders.state.monitor_recorders.push_back({name, source->second});
}

} // namespace encircle
