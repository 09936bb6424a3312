#pragma once

#include "control/socket.hpp"
#include "pulse/connection.hpp"

namespace encircle {

/// One of our sinks on PulseAudio: a remap sink that applications play into, in front of a LADSPA
/// sink that runs the engine. Only the latter is replaced for a new device, so they keep playing.
class PulseChain {
public:
    PulseChain(PulseConnection& pulse, const ControlListener& engines, std::string name,
               std::string description, Channels inputs);
    PulseChain(const PulseChain&) = delete;
    PulseChain& operator=(const PulseChain&) = delete;
    ~PulseChain();

    void play(const Device& device, const Profile& profile);

    /// Whether the server still has it wired as it was made.
    bool intact();

    /// Sends a message of engine_link.hpp, and returns the engine's status.
    nlohmann::json ask(const nlohmann::json& message);

    const std::string& name() const { return name_; }

private:
    struct Stage {
        std::uint32_t module;
        std::string sink;
        Device device;
        ControlClient engine;
    };

    Stage load_engine(const Device& device, const Profile& profile);
    void connect_front(const std::string& engine_sink);
    Channels carriers() const;

    PulseConnection& pulse_;
    const ControlListener& engines_;
    std::string name_, description_;
    Channels inputs_;
    std::uint32_t front_module_ = PA_INVALID_INDEX;
    std::optional<Stage> stage_;
    int generation_ = 0;
};

} // namespace encircle
