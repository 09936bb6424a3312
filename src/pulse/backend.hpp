#pragma once

#include "daemon/session.hpp"
#include "pulse/chain.hpp"

#include <set>

namespace encircle {

/// A session's sinks on a plain PulseAudio server.
class PulseBackend final : public Backend {
public:
    /// Removes whatever a daemon that crashed has left in the server.
    PulseBackend(std::unique_ptr<PulseConnection> pulse, Session& session, Events events);
    ~PulseBackend() override;

    /// `serve` is to be called whenever this can be read.
    int descriptor() const { return news_.get(); }
    void serve();

    void play(const Device& device, const Profile& profile) override;
    void disconnect() override;
    void set_default(const std::string& sink) override;
    void hand_volume_to(const Device& device) override;
    void wind_down() override;
    void synchronise() override;
    ServerStatus status() override;
    Reading read_meters() override;

private:
    ServerView observe();
    void share_volume();
    void sort_inputs();
    std::optional<PulseConnection::Sink> find_sink(const std::string& name);

    Descriptor news_;
    std::unique_ptr<PulseConnection> pulse_;
    Session& session_;
    Events events_;
    ControlListener engines_;
    std::optional<PulseChain> stereo_, surround_;

    std::string last_default_, chosen_default_;
    std::pair<pa_volume_t, bool> shared_volume_{PA_VOLUME_NORM, false};
    bool volume_handed_over_ = false;
    std::set<std::uint32_t> sorted_;
};

ServerView view_of(PulseConnection& pulse);

/// Plays interleaved samples at 48 kHz on a device, and waits for their end.
void play_on_pulse(const Device& device, const std::vector<float>& samples);

} // namespace encircle
