// What the daemon needs of a sound server, be it PipeWire or PulseAudio.
#pragma once

#include "daemon/device.hpp"
#include "engine/reading.hpp"

#include <functional>

namespace encircle {

/// What the server shows.
struct ServerView {
    Devices devices;             ///< Without our own sinks.
    std::string chosen_default;  ///< The default sink that someone asked for, if any.
    std::string current_default; ///< The one that is in force.
    bool has_own_sink = false;   ///< Ours could be made the default now.

    /// The last device that `chosen_default` named. Our taking the default may have overwritten
    /// that choice before it was ever in a view.
    std::string last_chosen_device = {};
};

struct StreamStatus {
    std::string application;
    std::string sink;
    std::size_t channels = 0;
};

struct ServerStatus {
    std::string server;
    double rate = 48000;
    std::size_t latency_frames = 0;
    std::size_t surround_latency_frames = 0;
    double volume = 1; ///< The sinks' gain; 0 when they are muted.
    double load = 0;   ///< The share of one core that the engines take.
    std::uint64_t xruns = 0;
    bool playing = false;
    std::vector<StreamStatus> streams = {};
};

class Backend {
public:
    struct Events {
        std::function<void(const ServerView&)> updated; ///< After the session has seen the view
        std::function<void()> lost;                     ///< The server must be destroyed, later.
        std::function<void(const std::string&)> report;
    };

    Backend() = default;
    Backend(const Backend&) = delete;
    Backend& operator=(const Backend&) = delete;
    virtual ~Backend() = default;

    /// Sends the sinks' sound to `device`. If this throws, what played before plays on.
    virtual void play(const Device& device, const Profile& profile) = 0;

    /// For when there is no device. The sinks stay.
    virtual void disconnect() = 0;

    /// An empty name leaves the choice to the server.
    virtual void set_default(const std::string& sink) = 0;

    /// Moves the sinks' volume and mute onto `device`, so that it is no louder without us.
    virtual void hand_volume_to(const Device& device) = 0;

    /// The last step, once the applications have left. A volume that was handed over is reset.
    virtual void wind_down() = 0;

    /// Causes an `updated` once the server has dealt with all that was sent to it.
    virtual void synchronise() = 0;

    virtual ServerStatus status() = 0;

    /// Of both sinks together. Each call asks for a new reading, and gives the one before.
    virtual Reading read_meters() = 0;
};

constexpr const char* no_server_message =
    "no sound server answers, so there are no devices. Start one, usually with "
    "`systemctl --user start pipewire wireplumber`, and run Encircle as the same user.";

} // namespace encircle
