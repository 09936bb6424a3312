#pragma once

#include "server/backend.hpp"
#include "server/pipewire/client.hpp"
#include "server/pipewire/sinks/output_path.hpp"

namespace encircle {

/// One virtual sink: a stream that applications play into, and its path to the device. Both run in
/// one cycle of the graph, so it adds no buffer of delay. Its methods belong to the loop's thread.
class Sink {
public:
    struct Events {
        EngineHost::Listener report;
        std::function<void()> volume_changed;             ///< By a client of the server
        std::function<void(const Assignments&)> settings; ///< Likewise
        std::function<void()> sounding_changed;
        std::function<void(std::uint32_t)> node_retired; ///< The server is to destroy it.
    };

    Sink(Client& client, pw_core* core, std::uint32_t id, AddSink options, Events events);
    ~Sink();

    /// As in `SinkCommand`. Applications keep playing through this and the next.
    void run(const EngineCommand& command, const Output& output);
    void disconnect();

    /// Disconnects, and destroys the streams now and not a little later.
    void disconnect_at_once();

    /// After this, `has_gone` is to be called now and again, until it may be destroyed.
    void leave();
    bool is_leaving() const { return leaving_; }
    bool has_gone() {
        return leaving_ && old_paths_.empty() && input_->retire(events_.node_retired);
    }

    /// Null while it is disconnected.
    OutputPath* path() const { return path_.get(); }

    const Output& output() const { return output_; }
    const std::string& name() const { return options_.sink.name; }
    bool is_surround() const { return options_.sink.inputs.size() > 2; }
    std::uint32_t node() const { return input_->node(); }
    OwnSinkState state() const;

    const NodeVolume& volume() const { return volume_; }
    void set_volume(const NodeVolume& volume);

private:
    Properties common_properties() const;
    void prepare(const Prepare& command, const Output& output);
    void commit();
    void abort();
    void on_report(const OutputPath* from, const EngineReport& report);
    void replace_path(std::unique_ptr<OutputPath> next);
    void retire(std::unique_ptr<OutputPath> path);
    void retire_old_paths();
    void refresh();
    void publish_latency();
    void publish_settings();
    void on_props(const spa_pod* props);

    // Audio thread
    void on_input_ready() noexcept;
    void on_output_ready(OutputPath& path) noexcept;
    pw_buffer* latest_input() noexcept;

    pw_loop* loop_;
    pw_core* core_;
    std::uint32_t id_;
    AddSink options_;
    Events events_;
    Deferred refresh_;
    Timer retiring_, publishing_;
    NodeVolume volume_;
    EngineStatus status_;
    bool was_streaming_ = false, was_sounding_ = false, leaving_ = false;
    std::uint64_t earlier_xruns_ = 0;

    // The audio thread only ever tries this flag, and skips its cycle while the path is replaced.
    std::atomic_flag path_busy_;
    std::unique_ptr<OutputPath> path_;
    std::unique_ptr<OutputPath> next_path_; ///< While a change needs other channels
    Output output_, next_output_;           ///< Theirs
    std::vector<std::unique_ptr<OutputPath>> old_paths_;

    std::optional<Stream> input_;
};

} // namespace encircle
