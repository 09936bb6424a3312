// What the daemon and its LADSPA plug-in, which runs inside PulseAudio, agree on.
//
// LADSPA has only numbers for settings. So each instance connects to a socket of the daemon, and
// answers its messages: {"inputs", "outputs", "profile"} configures it, {"programme"} says that a
// new one begins, and {"meters"} asks for a reading. Any message is answered with its status or an
// "error".
//
// PulseAudio wants as many inputs as outputs. An instance's first channels are the device's, and
// its last ones carry the sink's input under auxiliary names, which no device is given.
#pragma once

#include "engine/reading.hpp"

#include <nlohmann/json.hpp>

#include <string>

namespace encircle {

constexpr const char* engine_socket_name = "engine";
constexpr std::size_t max_ladspa_channels = 32;

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Reading, outputs, feeds, direct)

inline std::string ladspa_label(std::size_t channels) {
    return "encircle_" + std::to_string(channels);
}

} // namespace encircle
