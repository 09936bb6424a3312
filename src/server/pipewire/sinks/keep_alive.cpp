#include "server/pipewire/sinks/keep_alive.hpp"

#include "server/pipewire/client.hpp"

#include <spa/param/audio/raw.h>

namespace encircle {
namespace {

std::optional<Channel> spare_beside(const Channels& played) {
    if (library_is_at_least(1, 0, 0) || played.size() >= SPA_AUDIO_MAX_CHANNELS)
        return std::nullopt;
    std::size_t index = channel_count - 1;
    while (contains(played, static_cast<Channel>(index)))
        --index;
    return static_cast<Channel>(index);
}

} // namespace

Channels KeepAlive::stream_channels(const Channels& played) {
    Channels channels = played;
    if (const auto spare = spare_beside(played))
        channels.push_back(*spare);
    return channels;
}

KeepAlive::KeepAlive(pw_core* core, Stream& output, const Channels& played)
    : output_(output), spare_(spare_beside(played)), spare_link_(core, false) {}

void KeepAlive::hold(const GraphState& graph, std::uint32_t device_port) {
    if (!spare_)
        return set_always_process(true);
    const auto ports = graph.ports_of(output_.node(), false);
    if (const auto port = ports.find(*spare_); port != ports.end())
        spare_link_.join(graph, {{port->second, device_port}});
}

void KeepAlive::release() {
    spare_link_.drop();
    set_always_process(false);
}

// The server does not look at the graph again for that property, but it does for the other. Both of
// those latencies are longer than any quantum.
void KeepAlive::set_always_process(bool wanted) {
    if (std::exchange(always_process_, wanted) != wanted)
        output_.update({{PW_KEY_NODE_ALWAYS_PROCESS, wanted ? "true" : "false"},
                        {PW_KEY_NODE_MAX_LATENCY, wanted ? "10/1" : "20/1"}});
}

} // namespace encircle
