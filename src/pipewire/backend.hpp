#pragma once

#include "daemon/session.hpp"
#include "pipewire/graph.hpp"
#include "pipewire/sink.hpp"

#include <set>

namespace encircle {

/// A session's sinks on one connection to PipeWire. The daemon and the module both use it.
class PipeWireBackend final : public Backend {
public:
    /// Takes over `core`, a connection.
    PipeWireBackend(pw_loop* loop, pw_core* core, Session& session, Events events);
    ~PipeWireBackend() override;

    void play(const Device& device, const Profile& profile) override;
    void disconnect() override;
    void set_default(const std::string& sink) override;
    void hand_volume_to(const Device& device) override;
    void wind_down() override;
    void synchronise() override { graph_.synchronise(); }
    ServerStatus status() override;
    Reading read_meters() override;

private:
    void update();
    void sort_players();
    void share_volume(Sink& from, Sink& to);
    void take_params(const Assignments& params);

    Handle<pw_core, pw_core_disconnect> core_;
    pw_loop* loop_;
    Session& session_;
    Events events_;
    Deferred update_;
    Assignments waiting_params_;
    Graph graph_;
    std::optional<Sink> stereo_, surround_;
    std::string device_name_, device_serial_;
    std::set<std::string> sorted_, in_surround_; ///< Players, by serial
    bool volume_handed_over_ = false;
};

} // namespace encircle
