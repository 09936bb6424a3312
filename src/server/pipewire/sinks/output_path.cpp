#include "server/pipewire/sinks/output_path.hpp"

#include <array>

namespace encircle {
namespace {

constexpr std::array<float, HostedNode::max_frames> silence{};

} // namespace

OutputPath::OutputPath(pw_loop* loop, const Channels& inputs, Channels outputs, std::uint32_t rate,
                       std::function<void()> changed, const Listener& report)
    : input_count_(inputs.size()), channels_(std::move(outputs)),
      stream_channels_(KeepAlive::stream_channels(channels_)), changed_(std::move(changed)),
      node_(loop, inputs, channels_, rate),
      host_(node_.take_control(std::bind_front(report, this))) {}

void OutputPath::connect(pw_core* core, const Properties& common,
                         std::function<void()> output_ready) {
    // Its own media class hides it from mixers, EasyEffects and the session manager, which would
    // keep a volume for it. The session manager then makes no ports for it, so it makes its own.
    Properties properties = common;
    properties.insert({{PW_KEY_MEDIA_CLASS, "Encircle/Output/Audio"},
                       {"adapter.auto-port-config", "{ mode = dsp position = preserve }"},
                       {PW_KEY_NODE_PASSIVE, "true"},
                       {PW_KEY_STREAM_DONT_REMIX, "true"}});
    const std::string sink = value_at(common, PW_KEY_NODE_NAME);
    properties[PW_KEY_NODE_NAME] = properties[PW_KEY_MEDIA_NAME] = sink + ".output";
    output_.emplace(core, properties, PW_DIRECTION_OUTPUT,
                    PW_STREAM_FLAG_TRIGGER | PW_STREAM_FLAG_INACTIVE, stream_channels_,
                    Stream::Events{std::move(output_ready), changed_});
    link_.emplace(core, true);
    keep_alive_.emplace(core, *output_, channels_);
}

bool OutputPath::has_ports(const GraphState& graph) const {
    return graph.ports_of(output_->node(), false).size() == stream_channels_.size();
}

// Linked to several devices, it joins them under one driver, and the server resamples for the
// others.
void OutputPath::link(const GraphState& graph, std::uint32_t node,
                      const std::vector<RemoteChannel>& remote) {
    DeviceLink::PortPairs pairs;
    for (const auto& [channel, from] : graph.ports_of(output_->node(), false)) {
        const auto other = std::ranges::find(remote, channel, &RemoteChannel::alias);
        const bool is_remote = other != remote.end();
        const auto inputs = graph.ports_of(
            is_remote ? graph.find_sink(other->device).value_or(SPA_ID_INVALID) : node, true);
        const auto to = inputs.find(is_remote ? other->channel : channel);
        if (to != inputs.end() && contains(channels_, channel))
            pairs.emplace_back(from, to->second);
    }
    link_->join(graph, pairs);
    if (sounding() && !pairs.empty())
        keep_alive_->hold(graph, pairs.front().second);
    else
        keep_alive_->release();
}

void OutputPath::unlink() {
    link_->drop();
    keep_alive_->release();
}

void OutputPath::stop() {
    unlink();
    pw_stream_set_active(output_->get(), false);
}

void OutputPath::fill_output(const spa_buffer* in) noexcept {
    if (pw_buffer* out = pw_stream_dequeue_buffer(output_->get())) {
        run_node(in, *out->buffer);
        pw_stream_queue_buffer(output_->get(), out);
    }
}

void OutputPath::run_node(const spa_buffer* in, spa_buffer& out) noexcept {
    const spa_io_position* position = output_->position();
    std::size_t frames = position != nullptr ? std::min<std::size_t>(position->clock.duration,
                                                                     HostedNode::max_frames)
                                             : 0;
    std::array<const float*, SPA_AUDIO_MAX_CHANNELS> inputs{};
    std::array<float*, SPA_AUDIO_MAX_CHANNELS> outputs{};
    if (out.n_datas != stream_channels_.size())
        frames = 0;
    for (std::uint32_t channel = 0; channel < out.n_datas && frames > 0; ++channel) {
        const spa_data& data = out.datas[channel];
        outputs[channel] = static_cast<float*>(data.data);
        frames =
            data.data != nullptr ? std::min<std::size_t>(frames, data.maxsize / sizeof(float)) : 0;
    }
    for (std::uint32_t channel = 0; channel < input_count_; ++channel) {
        inputs[channel] = silence.data();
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
        count_xruns(position->clock);
        node_.process(inputs.data(), outputs.data(), frames, position->clock.rate.denom);
        for (std::size_t spare = channels_.size(); spare < out.n_datas; ++spare)
            std::fill_n(outputs[spare], frames, 0.F);
    }
    for (std::uint32_t channel = 0; channel < out.n_datas; ++channel)
        *out.datas[channel].chunk = {0, static_cast<std::uint32_t>(frames * sizeof(float)),
                                     sizeof(float), 0};
}

/// A cycle was missed if the clock has moved on by more than one while there was sound.
void OutputPath::count_xruns(const spa_io_clock& clock) noexcept {
    if (sounding() && clock.id == last_clock_.id && clock.rate.denom == last_clock_.rate.denom &&
        clock.position > last_clock_.position + std::max(clock.duration, last_clock_.duration))
        ++xruns_;
    last_clock_ = clock;
}

} // namespace encircle
