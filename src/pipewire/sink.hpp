#pragma once

#include "daemon/load_meter.hpp"
#include "pipewire/hosted_node.hpp"
#include "pipewire/stream.hpp"

namespace encircle {

/// One virtual sink: a stream that applications play into, the SPA node, and a stream to the
/// device. All three run in one cycle of the graph, so it adds no buffer of delay.
class Sink {
public:
    struct Identity {
        std::string name, description;
        Channels channels;
        bool smart = false; ///< WirePlumber puts it in front of the device by itself.
    };
    struct Events {
        std::function<void()> volume_changed;
        std::function<void(const Assignments&)> params;
        std::function<void(std::uint32_t)> node_retired; ///< The server is to destroy it.
    };

    Sink(pw_loop* loop, pw_core* core, Identity identity, Events events);
    ~Sink();

    /// Applications keep playing through all of these. If `play` throws, nothing has changed.
    void play(const std::string& device, const Channels& channels, const Profile& profile);
    void disconnect();

    /// Disconnects, and destroys the streams now and not after their grace.
    void disconnect_at_once();

    /// Tells the node that another application has begun to play.
    void begin_programme();

    Stream& input() { return *input_; }
    bool playing() const { return sounding_; }
    std::size_t latency() const { return route_ ? route_->node.latency() : 0; }
    std::uint32_t rate() const { return rate_; }
    double load() const { return sounding_ ? load_.load() : 0; }
    std::uint64_t xruns() const { return xruns_; }
    Reading read_meters() { return route_ && sounding_ ? route_->node.read_meters() : Reading{}; }

private:
    struct Route {
        std::string device;
        Channels channels;
        HostedNode node;
        std::optional<Stream> output = {};

        /// The graph stops with its last application, which would leave the end of the sound in
        /// the engine. This silent stream is active, and keeps it running, until the engine sleeps.
        std::optional<Stream> keeper = {};
        bool keeping = false;
    };

    Properties properties_for(const std::string& name) const;
    void connect_output(Route& route);
    void replace_route(std::unique_ptr<Route> next);
    void retire_old_routes();
    void refresh();
    void publish_latency();

    void on_input_ready() noexcept;
    void on_output_ready(Route& route) noexcept;
    void run_node(Route& route, const spa_buffer* in, spa_buffer& out) noexcept;
    void count_xruns(const spa_io_clock& clock) noexcept;
    pw_buffer* latest_input() noexcept;

    pw_loop* loop_;
    pw_core* core_;
    Identity identity_;
    Events events_;
    Deferred refresh_;
    Timer grace_;
    Volume last_volume_;
    bool was_streaming_ = false;

    // The audio thread only ever tries this flag, and skips its cycle while the route is replaced.
    std::atomic_flag route_busy_;
    std::unique_ptr<Route> route_;
    std::vector<std::unique_ptr<Route>> old_routes_;

    std::atomic<bool> sounding_ = false;
    std::atomic<std::uint32_t> rate_ = 48000;
    std::atomic<std::uint64_t> xruns_ = 0;
    LoadMeter load_;
    spa_io_clock last_clock_{};
    Samples silence_;

    std::optional<Stream> input_;
};

} // namespace encircle
