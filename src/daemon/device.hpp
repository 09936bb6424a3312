#pragma once

#include "profile/matching.hpp"

namespace encircle {

using Devices = std::vector<Device>;

constexpr const char* stereo_sink_name = "encircle";
constexpr const char* surround_sink_name = "encircle.surround";
constexpr const char* stereo_sink_description = "Encircle";
// It takes 7.1.4, but some games remember their output by this text.
constexpr const char* surround_sink_description = "Encircle Surround 7.1";

inline bool is_own_sink(std::string_view name) {
    return name == stereo_sink_name || name == surround_sink_name;
}

/// Our sinks, and whatever else we have in the server: outputs, and PulseAudio's inner sinks.
inline bool is_own_node(std::string_view name) {
    return name == stereo_sink_name || name.starts_with("encircle.");
}

/// By name, or else by description.
const Device* find_device(const Devices& devices, std::string_view name);

/// Says that `target` is none of `devices`, and lists them.
std::string unknown_target_message(const std::string& target, const Devices& devices);

/// Reads the firmware's description from /sys.
Computer this_computer();

} // namespace encircle
