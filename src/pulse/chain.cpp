#include "pulse/chain.hpp"

#include "base/error.hpp"
#include "base/paths.hpp"
#include "profile/document.hpp"
#include "pulse/engine_link.hpp"

#include <nlohmann/json.hpp>

namespace encircle {

PulseChain::PulseChain(PulseConnection& pulse, const ControlListener& engines, std::string name,
                       std::string description, Channels inputs)
    : pulse_(pulse), engines_(engines), name_(std::move(name)),
      description_(std::move(description)), inputs_(std::move(inputs)) {}

PulseChain::~PulseChain() {
    pulse_.unload_module(front_module_);
    if (stage_)
        pulse_.unload_module(stage_->module);
}

/// The last auxiliary channels that PulseAudio has.
Channels PulseChain::carriers() const {
    Channels channels;
    for (std::size_t index = max_ladspa_channels - inputs_.size(); index < max_ladspa_channels;
         ++index)
        channels.push_back(static_cast<Channel>(static_cast<std::size_t>(Channel::AUX0) + index));
    return channels;
}

void PulseChain::play(const Device& device, const Profile& profile) {
    if (intact() && stage_->device.name == device.name &&
        stage_->device.channels == device.channels) {
        ask({{"profile", to_toml(profile)}});
        return;
    }
    std::optional<Stage> old = std::exchange(stage_, load_engine(device, profile));
    connect_front(stage_->sink);
    if (old)
        pulse_.unload_module(old->module);
}

// It has all of the device's channels, or PulseAudio would fill the others with a mix of its own.
PulseChain::Stage PulseChain::load_engine(const Device& device, const Profile& profile) {
    Channels channels = device.channels;
    for (const Channel carrier : carriers())
        channels.push_back(carrier);
    if (channels.size() > max_ladspa_channels)
        throw Error("{} has {} channels, and on PulseAudio the limit is 24", device.name,
                    device.channels.size());

    while (engines_.accept()) { // Left by an attempt that failed
    }
    const std::string sink = fmt::format("{}.engine{}", name_, ++generation_);
    const std::uint32_t module = pulse_.load_module(
        "module-ladspa-sink",
        fmt::format("sink_name={} sink_master={} plugin={} label={} channels={} channel_map={} "
                    "sink_properties=\"device.description='{} (internal)'\"",
                    sink, module_value(device.name), module_value(ladspa_plugin_file().string()),
                    ladspa_label(channels.size()), channels.size(), pulse_channel_map(channels),
                    description_));
    try {
        Stage stage{module, sink, device, ControlClient(engines_.accept())};
        stage.engine.ask({{"inputs", names_of(inputs_)},
                          {"outputs", names_of(device.channels)},
                          {"profile", to_toml(profile)}});
        return stage;
    } catch (const Error&) {
        pulse_.unload_module(module);
        throw;
    }
}

void PulseChain::connect_front(const std::string& engine_sink) {
    for (const auto& input : pulse_.inputs())
        if (front_module_ != PA_INVALID_INDEX && input.module == front_module_ &&
            pulse_.move_input(input.index, engine_sink))
            return;
    pulse_.unload_module(front_module_);
    front_module_ = pulse_.load_module(
        "module-remap-sink",
        fmt::format(
            "sink_name={} master={} remix=no channels={} channel_map={} master_channel_map={} "
            "sink_properties=\"device.description='{}'\"",
            name_, engine_sink, inputs_.size(), pulse_channel_map(inputs_),
            pulse_channel_map(carriers()), description_));
}

bool PulseChain::intact() {
    if (!stage_)
        return false;
    int links = 0;
    const auto sinks = pulse_.sinks();
    for (const auto& input : pulse_.inputs())
        for (const auto& sink : sinks)
            if (input.sink == sink.index &&
                ((input.module == front_module_ && sink.device.name == stage_->sink) ||
                 (input.module == stage_->module && sink.device.name == stage_->device.name)))
                ++links;
    return links == 2;
}

nlohmann::json PulseChain::ask(const nlohmann::json& message) {
    if (!stage_)
        throw Error("the sink {} has no engine", name_);
    return stage_->engine.ask(message);
}

} // namespace encircle
