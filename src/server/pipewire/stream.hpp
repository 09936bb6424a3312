#pragma once

#include "server/pipewire/graph/descriptions.hpp"
#include "spa-plugin/pods.hpp"

#include <spa/node/io.h>

#include <atomic>

namespace encircle {

/// A planar float `pw_stream` at the graph's own rate, unless its properties name one.
/// It belongs to the loop's thread, except where that is said.
class Stream {
public:
    struct Events {
        std::function<void()> process;                  ///< Audio thread
        std::function<void()> changed;                  ///< Its state, or the latency beyond it
        std::function<void(const spa_pod*)> props = {}; ///< A client has set them.
    };

    Stream(pw_core* core, const Properties& properties, pw_direction direction, std::uint32_t flags,
           const Channels& channels, Events events);

    /// In this one format instead.
    Stream(pw_core* core, const Properties& properties, pw_direction direction, std::uint32_t flags,
           const Pod& format, Events events);

    pw_stream* get() const { return stream_.get(); }

    bool has_failed() const {
        return pw_stream_get_state(get(), nullptr) <= PW_STREAM_STATE_UNCONNECTED;
    }

    /// Any thread.
    bool streaming() const { return streaming_; }

    /// Audio thread. Null while it is in no graph.
    const spa_io_position* position() const { return position_; }

    /// What the graph says lies beyond this stream's ports.
    const spa_latency_info& latency_beyond() const { return latency_beyond_; }

    /// Shows one volume, and applies another.
    void set_volume(const NodeVolume& shown, const NodeVolume& applied);

    /// Its node in the server; invalid until it is there.
    std::uint32_t node() const { return pw_stream_get_node_id(get()); }

    void publish(const Pods& params);
    void update(const Properties& changed);

    /// Asks for its node to be destroyed in the server, and returns whether that has happened. Were
    /// it destroyed here first, PipeWire 0.3 would leak the descriptors that are on their way to
    /// it.
    bool retire(const std::function<void(std::uint32_t)>& destroy_node);

private:
    void on_state(pw_stream_state old, pw_stream_state state, const char* error);
    void on_io(std::uint32_t id, void* area, std::uint32_t size);
    void on_param(std::uint32_t id, const spa_pod* param);
    void on_process() noexcept { events_.process(); }

    Events events_;
    std::atomic<const spa_io_position*> position_ = nullptr;
    std::atomic<bool> streaming_ = false;
    spa_latency_info latency_beyond_{};
    bool publishing_ = false, retiring_ = false;
    int retire_calls_ = 0;

    /// Disconnecting first stops the audio thread's calls before the listener goes.
    static void close(pw_stream* stream);
    spa_hook hook_{};
    Handle<pw_stream, close> stream_;
};

/// After passthrough a device has no PCM ports until the session manager links a stream to it. This
/// is a silent one for that.
std::unique_ptr<Stream> make_primer(pw_core* core, const std::string& device);

} // namespace encircle
