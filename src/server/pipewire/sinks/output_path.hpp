#pragma once

#include "server/pipewire/sinks/hosted_node.hpp"
#include "server/pipewire/sinks/keep_alive.hpp"
#include "settings/devices/output.hpp"

namespace encircle {

/// The way from one of our sinks to a device of certain channels: the SPA node, a stream, and its
/// links. It belongs to the loop's thread, except where that is said.
class OutputPath {
public:
    using Listener = std::function<void(const OutputPath* from, const EngineReport&)>;

    /// Nothing shows in the server until `connect`. `changed` tells of its stream.
    OutputPath(pw_loop* loop, const Channels& inputs, Channels outputs, std::uint32_t rate,
               std::function<void()> changed, const Listener& report);

    /// `common` are the properties that it shares with its sink. `output_ready` is called on the
    /// audio thread, and is to call `fill_output`.
    void connect(pw_core* core, const Properties& common, std::function<void()> output_ready);

    void start() { pw_stream_set_active(output_->get(), true); }

    bool has_ports(const GraphState& graph) const;

    /// `node` is the device, or what stands in for it. It is to be called again whenever `sounding`
    /// changes, since it keeps the graph running for as long as that holds.
    void link(const GraphState& graph, std::uint32_t node,
              const std::vector<RemoteChannel>& remote);
    void unlink();

    /// Forgets the sound in the engine, if there is any.
    void flush() { host_.run(Flush{}); }

    /// Then its stream is to be retired.
    void stop();

    const Channels& channels() const { return channels_; }
    EngineHost& host() { return host_; }
    Stream& output() { return *output_; }

    // Any thread
    bool sounding() const { return host_.sounding(); }
    std::uint64_t xruns() const { return xruns_; }

    /// Audio thread. Runs the node on `in`, which may be null for silence.
    void fill_output(const spa_buffer* in) noexcept;

private:
    void run_node(const spa_buffer* in, spa_buffer& out) noexcept;
    void count_xruns(const spa_io_clock& clock) noexcept;

    std::size_t input_count_;
    Channels channels_, stream_channels_;
    std::function<void()> changed_;
    HostedNode node_;
    EngineHost& host_;

    std::atomic<std::uint64_t> xruns_ = 0;
    spa_io_clock last_clock_{};

    std::optional<Stream> output_;
    std::optional<DeviceLink> link_;
    std::optional<KeepAlive> keep_alive_;
};

} // namespace encircle
