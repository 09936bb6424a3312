#include "server/pipewire/stream.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <spa/param/audio/format-utils.h>
#include <spa/param/props.h>

namespace encircle {
namespace {

Pod planar_format_at(const Channels& channels, std::uint32_t rate) {
    return Pod([&](spa_pod_builder* builder) {
        spa_audio_info_raw raw = planar_format(channels);
        raw.rate = rate;
        spa_format_audio_raw_build(builder, SPA_PARAM_EnumFormat, &raw);
    });
}

/// A stream that makes its own ports needs some rate for that, while it connects.
bool borrows_rate(const Properties& properties) {
    return !properties.contains(PW_KEY_AUDIO_RATE) &&
           properties.contains("adapter.auto-port-config");
}

} // namespace

std::unique_ptr<Stream> make_primer(pw_core* core, const std::string& device) {
    return std::make_unique<Stream>(core,
                                    Properties{{PW_KEY_NODE_NAME, "encircle.primer"},
                                               {PW_KEY_MEDIA_CLASS, "Stream/Output/Audio"},
                                               {PW_KEY_TARGET_OBJECT, device},
                                               {PW_KEY_NODE_DONT_RECONNECT, "true"},
                                               {"state.restore-props", "false"}},
                                    PW_DIRECTION_OUTPUT, PW_STREAM_FLAG_AUTOCONNECT,
                                    stereo_channels(), Stream::Events{[] {}, [] {}});
}

Stream::Stream(pw_core* core, const Properties& properties, pw_direction direction,
               std::uint32_t flags, const Channels& channels, Events events)
    : Stream(core, properties, direction, flags,
             planar_format_at(channels, borrows_rate(properties)
                                            ? 48000
                                            : number_at(properties, PW_KEY_AUDIO_RATE, 0)),
             std::move(events)) {
    if (borrows_rate(properties))
        publish({planar_format_at(channels, 0)});
}

Stream::Stream(pw_core* core, const Properties& properties, pw_direction direction,
               std::uint32_t flags, const Pod& format, Events events)
    : events_(std::move(events)),
      stream_(pw_stream_new(core, value_at(properties, PW_KEY_NODE_NAME).c_str(),
                            to_pw_properties(properties))) {
    if (!stream_)
        throw Error("cannot make a PipeWire stream: {}", system_message(errno));
    latency_beyond_.direction =
        direction == PW_DIRECTION_INPUT ? SPA_DIRECTION_OUTPUT : SPA_DIRECTION_INPUT;
    static constexpr pw_stream_events table{.version = PW_VERSION_STREAM_EVENTS,
                                            .state_changed = callback<&Stream::on_state>,
                                            .io_changed = callback<&Stream::on_io>,
                                            .param_changed = callback<&Stream::on_param>,
                                            .process = callback<&Stream::on_process>};
    pw_stream_add_listener(get(), &hook_, &table, this);

    const spa_pod* param = format.get();
    flags |= PW_STREAM_FLAG_MAP_BUFFERS | PW_STREAM_FLAG_RT_PROCESS;
    if (const int result = pw_stream_connect(get(), direction, PW_ID_ANY,
                                             static_cast<pw_stream_flags>(flags), &param, 1);
        result < 0)
        throw Error("cannot connect a PipeWire stream: {}", system_message(-result));
}

void Stream::close(pw_stream* stream) {
    pw_stream_disconnect(stream);
    pw_stream_destroy(stream);
}

// Soft volumes are what the converter applies for a device whose hardware does the rest.
void Stream::set_volume(const NodeVolume& shown, const NodeVolume& applied) {
    std::vector<float> levels = shown.channels;
    std::vector<float> soft_levels = applied.channels;
    float mute = shown.muted ? 1 : 0;
    float soft_mute = applied.muted ? 1 : 0;
    const auto count = static_cast<std::uint32_t>(levels.size());
    publishing_ = true;
    pw_stream_set_control(get(), SPA_PROP_channelVolumes, count, levels.data(), SPA_PROP_mute, 1,
                          &mute, SPA_PROP_softVolumes, count, soft_levels.data(), SPA_PROP_softMute,
                          1, &soft_mute, 0);
    publishing_ = false;
}

void Stream::publish(const Pods& params) {
    std::vector<const spa_pod*> pointers;
    for (const auto& param : params)
        pointers.push_back(param.get());
    publishing_ = true; // PipeWire hands some of them straight back.
    pw_stream_update_params(get(), pointers.data(), static_cast<std::uint32_t>(pointers.size()));
    publishing_ = false;
}

void Stream::update(const Properties& changed) {
    const Handle<pw_properties, pw_properties_free> owned(to_pw_properties(changed));
    pw_stream_update_properties(get(), &owned->dict);
}

bool Stream::retire(const std::function<void(std::uint32_t)>& destroy_node) {
    constexpr int most_tries = 40; // A server may not allow it.
    const std::uint32_t id = node();
    if (id != SPA_ID_INVALID && !std::exchange(retiring_, true))
        destroy_node(id);
    return (retiring_ && id == SPA_ID_INVALID) || ++retire_calls_ > most_tries;
}

void Stream::on_state(pw_stream_state /*old*/, pw_stream_state state, const char* /*error*/) {
    streaming_ = state == PW_STREAM_STATE_STREAMING;
    events_.changed();
}

void Stream::on_io(std::uint32_t id, void* area, std::uint32_t /*size*/) {
    if (id == SPA_IO_Position)
        position_ = static_cast<const spa_io_position*>(area);
}

void Stream::on_param(std::uint32_t id, const spa_pod* param) {
    if (publishing_ || param == nullptr)
        return;
    if (id == SPA_PARAM_Props && events_.props)
        events_.props(param);
    spa_latency_info latency{};
    if (id != SPA_PARAM_Latency || spa_latency_parse(param, &latency) < 0)
        return;
    if (latency.direction == latency_beyond_.direction)
        latency_beyond_ = latency;
    events_.changed(); // It has wiped the latency that was published, even if it is the same.
}

} // namespace encircle
