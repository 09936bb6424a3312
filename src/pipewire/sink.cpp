#include "pipewire/sink.hpp"

#include "base/allocator.hpp"
#include "pipewire/client.hpp"
#include "profile/settings.hpp"

#include <array>
#include <thread>

namespace encircle {
namespace {

constexpr std::chrono::milliseconds grace_time(250);

} // namespace

Sink::Sink(pw_loop* loop, pw_core* core, Identity identity, Events events)
    : loop_(loop), core_(core), identity_(std::move(identity)), events_(std::move(events)),
      refresh_(loop, [this] { refresh(); }), grace_(loop, [this] { retire_old_routes(); }),
      silence_(HostedNode::max_frames) {
    Properties properties = properties_for(identity_.name);
    properties.insert({{PW_KEY_MEDIA_CLASS, "Audio/Sink"},
                       {PW_KEY_DEVICE_ICON_NAME, "audio-speakers"},
                       {PW_KEY_PRIORITY_SESSION, "0"},
                       {"audio.position", names_of(identity_.channels, ",")},
                       {PW_KEY_AUDIO_CHANNELS, std::to_string(identity_.channels.size())}});
    if (identity_.smart)
        properties.insert({{"filter.smart", "true"}, {"filter.smart.name", identity_.name}});
    // Newer versions must be told that the buffer is left for another stream's callback.
    constexpr std::uint32_t async_flag = 1 << 10;
    input_.emplace(core, properties, PW_DIRECTION_INPUT,
                   library_is_at_least(0, 3, 73) ? async_flag : 0, identity_.channels,
                   Stream::Events{[this] { on_input_ready(); }, [this] { refresh_.request(); },
                                  events_.params});
}

Sink::~Sink() {
    disconnect_at_once();
    input_.reset();
    release_free_memory();
}

Properties Sink::properties_for(const std::string& name) const {
    return {{PW_KEY_NODE_NAME, name},
            {PW_KEY_NODE_DESCRIPTION, identity_.description},
            {PW_KEY_MEDIA_NAME, name},
            {PW_KEY_MEDIA_TYPE, "Audio"},
            {PW_KEY_NODE_VIRTUAL, "true"},
            {PW_KEY_NODE_GROUP, identity_.name},
            // One group for both sinks: neither's output may ever be linked into either.
            {PW_KEY_NODE_LINK_GROUP, identity_.smart ? identity_.name : "encircle"},
            // The engine follows the graph's rate, so that no resampler adds to the delay.
            {"resample.disable", "true"},
            {"resample.prefill", "true"},
            {"channelmix.upmix", "false"}};
}

void Sink::play(const std::string& device, const Channels& channels, const Profile& profile) {
    if (route_ && route_->device == device && route_->channels == channels) {
        route_->node.configure(profile);
    } else {
        std::unique_ptr<Route> next(
            new Route{device, channels, {loop_, identity_.channels, channels, rate_, [this] {
                                             refresh_.request();
                                         }}});
        next->node.configure(profile);
        connect_output(*next);
        replace_route(std::move(next));
    }
    Pods params = prop_info_pods(profile);
    params.push_back(props_pod(values_of(profile)));
    input_->publish(params);
    refresh_.request();
}

void Sink::connect_output(Route& route) {
    Properties properties = properties_for(identity_.name + ".output");
    properties.insert({{PW_KEY_MEDIA_CLASS, "Stream/Output/Audio"},
                       {PW_KEY_TARGET_OBJECT, route.device},
                       {PW_KEY_NODE_PASSIVE, "true"},
                       {PW_KEY_STREAM_DONT_REMIX, "true"},
                       {"node.dont-fallback", "true"},
                       {"node.linger", "true"},
                       {"state.restore-props", "false"},
                       {"state.restore-target", "false"}});
    route.output.emplace(
        core_, properties, PW_DIRECTION_OUTPUT, PW_STREAM_FLAG_TRIGGER, route.channels,
        Stream::Events{
            [this, &route] { on_output_ready(route); }, [this] { refresh_.request(); }, {}});

    properties[PW_KEY_NODE_NAME] = properties[PW_KEY_MEDIA_NAME] = identity_.name + ".keeper";
    properties[PW_KEY_NODE_PASSIVE] = "false";
    properties.erase(PW_KEY_NODE_GROUP);
    route.keeper.emplace(core_, properties, PW_DIRECTION_OUTPUT, PW_STREAM_FLAG_INACTIVE,
                         Channels{route.channels.front()}, Stream::Events{[] {}, [] {}, {}});
}

void Sink::disconnect() {
    replace_route(nullptr);
    refresh_.request();
}

void Sink::disconnect_at_once() {
    disconnect();
    old_routes_.clear();
}

void Sink::replace_route(std::unique_ptr<Route> next) {
    while (route_busy_.test_and_set(std::memory_order_acquire))
        std::this_thread::yield();
    route_.swap(next);
    sounding_ = false;
    route_busy_.clear(std::memory_order_release);
    if (!next)
        return;

    // A route ends just when WirePlumber is busy with its streams, and 0.4 can crash if they go
    // now.
    pw_stream_set_active(next->output->get(), false);
    pw_stream_set_active(next->keeper->get(), false);
    old_routes_.push_back(std::move(next));
    grace_.start(grace_time);
}

void Sink::retire_old_routes() {
    std::erase_if(old_routes_, [this](const auto& route) {
        const bool output_gone = route->output->retire(events_.node_retired);
        return route->keeper->retire(events_.node_retired) && output_gone;
    });
    if (!old_routes_.empty())
        grace_.start(grace_time);
    release_free_memory();
}

void Sink::begin_programme() {
    if (route_)
        route_->node.command(SPA_NODE_COMMAND_Marker);
}

void Sink::refresh() {
    const bool streaming = input_->streaming();
    if (std::exchange(was_streaming_, streaming) && !streaming && sounding_.exchange(false) &&
        route_)
        route_->node.command(SPA_NODE_COMMAND_Flush); // Cut off, so its tail would be stale.
    if (const bool sounding = sounding_;
        route_ && std::exchange(route_->keeping, sounding) != sounding)
        pw_stream_set_active(route_->keeper->get(), sounding);
    publish_latency();

    // The sink's volume is the only one, whatever the session manager restores on the output.
    if (route_)
        route_->output->set_volume(1, false);
    const Volume& volume = input_->volume();
    if (volume.loudest() != last_volume_.loudest() || volume.muted != last_volume_.muted) {
        last_volume_ = volume;
        events_.volume_changed();
    }
}

void Sink::publish_latency() {
    spa_latency_info downstream{};
    downstream.direction = SPA_DIRECTION_INPUT;
    if (route_)
        downstream = route_->output->latency_beyond();
    const spa_latency_info& upstream = input_->latency_beyond();
    const std::size_t own = latency();
    input_->publish({latency_pod(delayed(downstream, own)), latency_pod(upstream)});
    if (route_)
        route_->output->publish({latency_pod(downstream), latency_pod(delayed(upstream, own))});
}

pw_buffer* Sink::latest_input() noexcept {
    pw_buffer* latest = nullptr;
    while (pw_buffer* next = pw_stream_dequeue_buffer(input_->get())) {
        if (latest != nullptr)
            pw_stream_queue_buffer(input_->get(), latest);
        latest = next;
    }
    return latest;
}

void Sink::on_input_ready() noexcept {
    bool passed_on = false;
    if (!route_busy_.test_and_set(std::memory_order_acquire)) {
        passed_on = route_ && route_->output->streaming() &&
                    pw_stream_trigger_process(route_->output->get()) >= 0;
        route_busy_.clear(std::memory_order_release);
    }
    if (pw_buffer* unheard = passed_on ? nullptr : latest_input())
        pw_stream_queue_buffer(input_->get(), unheard);
}

void Sink::on_output_ready(Route& route) noexcept {
    pw_buffer* in = latest_input();
    if (pw_buffer* out = pw_stream_dequeue_buffer(route.output->get())) {
        run_node(route, in != nullptr ? in->buffer : nullptr, *out->buffer);
        pw_stream_queue_buffer(route.output->get(), out);
    }
    if (in != nullptr)
        pw_stream_queue_buffer(input_->get(), in);
}

void Sink::run_node(Route& route, const spa_buffer* in, spa_buffer& out) noexcept {
    const spa_io_position* position = route.output->position();
    std::size_t frames = position != nullptr ? std::min<std::size_t>(position->clock.duration,
                                                                     HostedNode::max_frames)
                                             : 0;
    std::array<const float*, SPA_AUDIO_MAX_CHANNELS> inputs{};
    std::array<float*, SPA_AUDIO_MAX_CHANNELS> outputs{};
    if (out.n_datas != route.channels.size())
        frames = 0;
    for (std::uint32_t channel = 0; channel < out.n_datas && frames > 0; ++channel) {
        const spa_data& data = out.datas[channel];
        outputs[channel] = static_cast<float*>(data.data);
        frames =
            data.data != nullptr ? std::min<std::size_t>(frames, data.maxsize / sizeof(float)) : 0;
    }
    for (std::uint32_t channel = 0; channel < identity_.channels.size(); ++channel) {
        inputs[channel] = silence_.data();
        const spa_data* data =
            in != nullptr && channel < in->n_datas ? &in->datas[channel] : nullptr;
        if (data == nullptr || data->data == nullptr || data->chunk->offset >= data->maxsize ||
            data->chunk->size == 0)
            continue;
        frames = std::min<std::size_t>(
            frames,
            std::min(data->chunk->size, data->maxsize - data->chunk->offset) / sizeof(float));
        if ((data->chunk->flags & SPA_CHUNK_FLAG_EMPTY) == 0)
            inputs[channel] =
                static_cast<const float*>(data->data) + data->chunk->offset / sizeof(float);
    }

    if (frames > 0 && position->clock.rate.denom > 0) {
        const std::uint32_t rate = rate_ = position->clock.rate.denom;
        count_xruns(position->clock);
        load_.measure(static_cast<double>(frames) / rate, [&] {
            const bool sounding = route.node.process(inputs.data(), outputs.data(), frames, rate);
            if (sounding_.exchange(sounding) != sounding)
                refresh_.request();
        });
    }
    for (std::uint32_t channel = 0; channel < out.n_datas; ++channel)
        *out.datas[channel].chunk = {0, static_cast<std::uint32_t>(frames * sizeof(float)),
                                     sizeof(float), 0};
}

/// A cycle was missed if the clock has moved on by more than one while there was sound.
void Sink::count_xruns(const spa_io_clock& clock) noexcept {
    if (sounding_ && clock.id == last_clock_.id && clock.rate.denom == last_clock_.rate.denom &&
        clock.position > last_clock_.position + std::max(clock.duration, last_clock_.duration))
        ++xruns_;
    last_clock_ = clock;
}

} // namespace encircle
