#pragma once

#include "server/pipewire/sinks/device_link.hpp"
#include "server/pipewire/stream.hpp"

namespace encircle {

/// The graph stops with its last application, which would leave the end of the sound in the engine.
/// This keeps it running, by way of an output stream whose own links are passive.
///
/// From PipeWire 1.0 on, that stream only has to ask. Older servers go by links alone. For them it
/// has a silent spare channel, with a link to the device that is not passive.
class KeepAlive {
public:
    /// Those that the stream needs in order to play `played`, which come first.
    static Channels stream_channels(const Channels& played);

    KeepAlive(pw_core* core, Stream& output, const Channels& played);

    /// `device_port` is any that the stream plays to.
    void hold(const GraphState& graph, std::uint32_t device_port);
    void release();

private:
    void set_always_process(bool wanted);

    Stream& output_;
    std::optional<Channel> spare_;
    DeviceLink spare_link_;
    bool always_process_ = false;
};

} // namespace encircle
