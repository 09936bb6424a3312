#include "window/stand_in_card.hpp"

#include "base/error.hpp"
#include "base/handle.hpp"

#include <nlohmann/json.hpp>
#include <pipewire/pipewire.h>
#include <spa/monitor/device.h>
#include <spa/monitor/utils.h>
#include <spa/pod/builder.h>
#include <spa/pod/parser.h>

namespace encircle {

/// Once its loop has started, all of it belongs to that loop's thread.
struct StandInCard::Device {
    static Device& of(void* self) { return *static_cast<Device*>(self); }

    void announce() {
        spa_device_info info{.version = SPA_VERSION_DEVICE_INFO,
                             .change_mask = SPA_DEVICE_CHANGE_MASK_PARAMS,
                             .params = params.data(),
                             .n_params = static_cast<std::uint32_t>(params.size())};
        if (listener != nullptr)
            listener->info(listener_data, &info);
    }

    void list(int sequence, std::uint32_t id, std::uint32_t start) {
        for (std::uint32_t index = start; index < (id == SPA_PARAM_Profile ? 1 : profiles.size());
             ++index) {
            const auto number = id == SPA_PARAM_Profile ? active : static_cast<std::int32_t>(index);
            const auto& profile = profiles[static_cast<std::size_t>(number)];
            std::array<std::uint64_t, 64> buffer{};
            spa_pod_builder builder{buffer.data(), sizeof buffer};
            const spa_result_device_params result{
                id, index, index + 1,
                static_cast<spa_pod*>(spa_pod_builder_add_object(
                    &builder, SPA_TYPE_OBJECT_ParamProfile, id, SPA_PARAM_PROFILE_index,
                    SPA_POD_Int(number), SPA_PARAM_PROFILE_name,
                    SPA_POD_String(profile["name"].get_ptr<const std::string*>()->c_str()),
                    SPA_PARAM_PROFILE_description,
                    SPA_POD_String(profile["description"].get_ptr<const std::string*>()->c_str()),
                    SPA_PARAM_PROFILE_priority, SPA_POD_Int(number == stereo ? 2 : 1)))};
            listener->result(listener_data, sequence, 0, SPA_RESULT_TYPE_DEVICE_PARAMS, &result);
        }
    }

    void enter(std::int32_t profile) {
        if (std::exchange(active, profile) == profile && sink != nullptr)
            return;
        if (sink != nullptr)
            pw_proxy_destroy(std::exchange(sink, nullptr));
        params[1].flags ^= SPA_PARAM_INFO_SERIAL;
        announce();
        if (active != stereo && active != five_one)
            return;
        const Handle<pw_properties, pw_properties_free> properties(pw_properties_new_string(
            fmt::format("factory.name=support.null-audio-sink media.class=Audio/Sink "
                        "device.id={} node.name=card.{} audio.position=\"{}\"",
                        pw_proxy_get_bound_id(proxy), active == stereo ? 2 : 6,
                        active == stereo ? "FL,FR" : "FL,FR,RL,RR,FC,LFE")
                .c_str()));
        sink = static_cast<pw_proxy*>(pw_core_create_object(
            core.get(), "adapter", PW_TYPE_INTERFACE_Node, PW_VERSION_NODE, &properties->dict, 0));
    }

    static constexpr std::int32_t stereo = 1, five_one = 5; // Their places in the recorded list

    static const spa_device_methods methods;

    nlohmann::json profiles;
    std::int32_t active = stereo;
    std::array<spa_param_info, 2> params{{{SPA_PARAM_EnumProfile, SPA_PARAM_INFO_READ},
                                          {SPA_PARAM_Profile, SPA_PARAM_INFO_READWRITE}}};
    spa_device exported{{SPA_TYPE_INTERFACE_Device, SPA_VERSION_DEVICE, {&methods, this}}};
    const spa_device_events* listener = nullptr;
    void* listener_data = nullptr;
    spa_hook proxy_hook{};
    Handle<pw_thread_loop, pw_thread_loop_destroy> loop;
    Handle<pw_context, pw_context_destroy> context;
    Handle<pw_core, pw_core_disconnect> core;
    pw_proxy *proxy = nullptr, *sink = nullptr;
};

const spa_device_methods StandInCard::Device::methods{
    .version = SPA_VERSION_DEVICE_METHODS,
    .add_listener =
        [](void* self, spa_hook* hook, const spa_device_events* events, void* data) {
            spa_list_init(&hook->link);
            of(self).listener = events;
            of(self).listener_data = data;
            of(self).announce();
            return 0;
        },
    .sync =
        [](void* self, int sequence) {
            of(self).listener->result(of(self).listener_data, sequence, 0, 0, nullptr);
            return 0;
        },
    .enum_params =
        [](void* self, int sequence, std::uint32_t id, std::uint32_t start, std::uint32_t,
           const spa_pod*) {
            if (id == SPA_PARAM_Profile || id == SPA_PARAM_EnumProfile)
                of(self).list(sequence, id, start);
            return 0;
        },
    .set_param =
        [](void* self, std::uint32_t, std::uint32_t, const spa_pod* param) {
            std::int32_t index = 0;
            const int result = spa_pod_parse_object(param, SPA_TYPE_OBJECT_ParamProfile, nullptr,
                                                    SPA_PARAM_PROFILE_index, SPA_POD_Int(&index));
            if (result >= 0)
                of(self).enter(index);
            return std::min(result, 0);
        }};

StandInCard::StandInCard(const Environment& environment) : device_(std::make_unique<Device>()) {
    Device& device = *device_;
    for (auto& object : nlohmann::json::parse(
             contents_of(ENCIRCLE_SOURCE_DIR "/tests/fixtures/cards/usb-stereo.json")))
        if (object["type"] == "Device" && object["props"]["device.bus"] == "usb")
            device.profiles = object["profiles"];

    for (const auto& [name, value] : environment) // Not the user's own PipeWire, nor its settings
        if (name.starts_with("PIPEWIRE_") || name == "XDG_CONFIG_HOME")
            setenv(name.c_str(), value.c_str(), 1);
    pw_init(nullptr, nullptr);
    device.loop.reset(pw_thread_loop_new("card", nullptr));
    device.context.reset(pw_context_new(pw_thread_loop_get_loop(device.loop.get()),
                                        pw_properties_new("support.dbus", "false", nullptr), 0));
    device.core.reset(pw_context_connect(device.context.get(), nullptr, 0));
    if (!device.core)
        throw Error("the stand-in card cannot reach PipeWire");
    const Handle<pw_properties, pw_properties_free> properties(
        pw_properties_new_string("device.name=card media.class=Audio/Device"));
    device.proxy = pw_core_export(device.core.get(), SPA_TYPE_INTERFACE_Device, &properties->dict,
                                  &device.exported, 0);
    static constexpr pw_proxy_events events{
        .version = PW_VERSION_PROXY_EVENTS,
        .bound = [](void* self, std::uint32_t) { Device::of(self).enter(Device::stereo); }};
    pw_proxy_add_listener(device.proxy, &device.proxy_hook, &events, &device);
    pw_thread_loop_start(device.loop.get());
}

StandInCard::~StandInCard() {
    pw_thread_loop_stop(device_->loop.get());
}

} // namespace encircle
