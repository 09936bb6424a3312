#include "pulse/connection.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace encircle {
namespace {

class LoopLock {
public:
    explicit LoopLock(pa_threaded_mainloop* loop) : loop_(loop) { pa_threaded_mainloop_lock(loop); }
    LoopLock(const LoopLock&) = delete;
    LoopLock& operator=(const LoopLock&) = delete;
    ~LoopLock() { pa_threaded_mainloop_unlock(loop_); }

private:
    pa_threaded_mainloop* loop_;
};

std::string or_empty(const char* text) {
    return text != nullptr ? text : "";
}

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

PulseConnection::Sink to_sink(const pa_sink_info& info) {
    Device device{info.name, or_empty(info.description)};
    for (std::size_t index = 0; index < info.channel_map.channels; ++index)
        device.channels.push_back(
            find_channel(or_empty(pa_channel_position_to_string(info.channel_map.map[index])))
                .value_or(Channel::AUX0));
    device.bus = or_empty(pa_proplist_gets(info.proplist, PA_PROP_DEVICE_BUS));
    device.form_factor = or_empty(pa_proplist_gets(info.proplist, PA_PROP_DEVICE_FORM_FACTOR));
    if (const pa_sink_port_info* port = info.active_port) {
        device.port = port->name;
        device.port_type = port_type_name(port->type);
        device.unplugged = port->available == PA_PORT_AVAILABLE_NO;
        device.priority = static_cast<int>(port->priority);
    }
    return {info.index, device, info.volume, info.mute != 0, info.state == PA_SINK_RUNNING};
}

PulseConnection::Input to_input(const pa_sink_input_info& info) {
    return {info.index, info.sink, info.owner_module,
            or_empty(pa_proplist_gets(info.proplist, PA_PROP_APPLICATION_NAME)),
            info.channel_map.channels};
}

PulseConnection::Module to_module(const pa_module_info& info) {
    return {info.index, or_empty(info.argument)};
}

} // namespace

std::string module_value(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\')
            quoted += '\\';
        quoted += letter;
    }
    return quoted + '"';
}

std::string pulse_channel_map(const Channels& channels) {
    std::vector<std::string> names;
    for (const Channel channel : channels)
        names.push_back(long_name_of(channel));
    return join(names, ",");
}

PulseConnection::PulseConnection() : loop_(pa_threaded_mainloop_new()) {
    if (loop_)
        context_.reset(pa_context_new(pa_threaded_mainloop_get_api(loop_.get()), "Encircle"));
    if (!context_)
        throw Error("cannot start PulseAudio's client library");
    const auto on_state = [](pa_context* /*context*/, void* data) {
        auto& self = *static_cast<PulseConnection*>(data);
        pa_threaded_mainloop_signal(self.loop_.get(), 0);
        if (self.changed_)
            self.changed_();
    };
    pa_context_set_state_callback(context_.get(), on_state, this);
    if (pa_context_connect(context_.get(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) < 0 ||
        pa_threaded_mainloop_start(loop_.get()) < 0)
        return;
    const LoopLock lock(loop_.get());
    while (PA_CONTEXT_IS_GOOD(pa_context_get_state(context_.get())) &&
           pa_context_get_state(context_.get()) != PA_CONTEXT_READY)
        pa_threaded_mainloop_wait(loop_.get());
}

PulseConnection::~PulseConnection() {
    pa_threaded_mainloop_stop(loop_.get());
    changed_ = nullptr;
    pa_context_disconnect(context_.get());
}

std::unique_ptr<PulseConnection> PulseConnection::open() {
    std::unique_ptr<PulseConnection> connection(new PulseConnection());
    if (connection->about().name != "pulseaudio")
        connection.reset();
    return connection;
}

bool PulseConnection::alive() {
    const LoopLock lock(loop_.get());
    return pa_context_get_state(context_.get()) == PA_CONTEXT_READY;
}

void PulseConnection::perform(const std::function<pa_operation*(pa_context*)>& start) {
    const LoopLock lock(loop_.get());
    const Handle<pa_operation, pa_operation_unref> operation(start(context_.get()));
    if (!operation)
        return;
    const auto wake = [](pa_operation* /*operation*/, void* loop) {
        pa_threaded_mainloop_signal(static_cast<pa_threaded_mainloop*>(loop), 0);
    };
    pa_operation_set_state_callback(operation.get(), wake, loop_.get());
    while (pa_operation_get_state(operation.get()) == PA_OPERATION_RUNNING)
        pa_threaded_mainloop_wait(loop_.get());
}

void PulseConnection::subscribe(std::function<void()> changed) {
    perform([&](pa_context* context) {
        changed_ = std::move(changed);
        const auto on_event = [](pa_context*, pa_subscription_event_type_t, std::uint32_t,
                                 void* self) { static_cast<PulseConnection*>(self)->changed_(); };
        pa_context_set_subscribe_callback(context, on_event, this);
        constexpr auto mask = PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SINK_INPUT |
                              PA_SUBSCRIPTION_MASK_SERVER | PA_SUBSCRIPTION_MASK_CARD;
        return pa_context_subscribe(context, static_cast<pa_subscription_mask_t>(mask), nullptr,
                                    nullptr);
    });
}

PulseConnection::About PulseConnection::about() {
    About about;
    const auto take = [](pa_context*, const pa_server_info* info, void* result) {
        if (info != nullptr)
            *static_cast<About*>(result) = {or_empty(info->server_name),
                                            or_empty(info->server_version),
                                            or_empty(info->default_sink_name)};
    };
    perform([&](pa_context* context) { return pa_context_get_server_info(context, take, &about); });
    return about;
}

template <class Item, class Info, class Request>
std::vector<Item> PulseConnection::list(Request request, Item (*convert)(const Info&)) {
    std::pair<std::vector<Item>, decltype(convert)> job{{}, convert};
    const auto take = [](pa_context*, const Info* info, int end, void* data) {
        auto& [items, to_item] = *static_cast<decltype(job)*>(data);
        if (end == 0)
            items.push_back(to_item(*info));
    };
    perform([&](pa_context* context) { return request(context, take, &job); });
    return std::move(job.first);
}

std::vector<PulseConnection::Sink> PulseConnection::sinks() {
    return list(pa_context_get_sink_info_list, to_sink);
}

std::vector<PulseConnection::Input> PulseConnection::inputs() {
    return list(pa_context_get_sink_input_info_list, to_input);
}

std::vector<PulseConnection::Module> PulseConnection::modules() {
    return list(pa_context_get_module_info_list, to_module);
}

std::uint32_t PulseConnection::load_module(const char* name, const std::string& arguments) {
    std::uint32_t index = PA_INVALID_INDEX;
    const auto take = [](pa_context*, std::uint32_t loaded, void* result) {
        *static_cast<std::uint32_t*>(result) = loaded;
    };
    perform([&](pa_context* context) {
        return pa_context_load_module(context, name, arguments.c_str(), take, &index);
    });
    if (index == PA_INVALID_INDEX)
        throw Error(
            "PulseAudio refuses to load {}; its log says why (journalctl --user -u pulseaudio)",
            name);
    return index;
}

void PulseConnection::unload_module(std::uint32_t index) {
    perform([&](pa_context* context) {
        return pa_context_unload_module(context, index, nullptr, nullptr);
    });
}

bool PulseConnection::move_input(std::uint32_t input, const std::string& sink) {
    bool moved = false;
    const auto take = [](pa_context*, int success, void* result) {
        *static_cast<bool*>(result) = success != 0;
    };
    perform([&](pa_context* context) {
        return pa_context_move_sink_input_by_name(context, input, sink.c_str(), take, &moved);
    });
    return moved;
}

void PulseConnection::set_default(const std::string& sink) {
    perform([&](pa_context* context) {
        return pa_context_set_default_sink(context, sink.c_str(), nullptr, nullptr);
    });
}

void PulseConnection::set_volume(const std::string& sink, const pa_cvolume& volume, bool muted) {
    perform([&](pa_context* context) {
        return pa_context_set_sink_volume_by_name(context, sink.c_str(), &volume, nullptr, nullptr);
    });
    perform([&](pa_context* context) {
        return pa_context_set_sink_mute_by_name(context, sink.c_str(), muted ? 1 : 0, nullptr,
                                                nullptr);
    });
}

} // namespace encircle
