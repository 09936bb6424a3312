#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace encircle {

/// PipeWire's channel positions. Up to TRR they are in WAV order, and equal to their bit in a WAV
/// channel mask. AUX1 to AUX63 follow AUX0.
enum class Channel : std::uint8_t {
    // clang-format off
    FL, FR, FC, LFE, RL, RR, FLC, FRC, RC, SL, SR, TC, TFL, TFC, TFR, TRL, TRC, TRR,
    RLC, RRC, FLW, FRW, LFE2, FLH, FCH, FRH, TFLC, TFRC, TSL, TSR, LLFE, RLFE, BLC, BRC, MONO,
    BC, AUX0
    // clang-format on
};

using Channels = std::vector<Channel>;

constexpr std::size_t index_of(Channel channel) {
    return static_cast<std::size_t>(channel);
}

constexpr std::size_t channel_count = index_of(Channel::AUX0) + 64;

/// Degrees. Azimuth is positive to the left, elevation upward.
struct Direction {
    double azimuth = 0;
    double elevation = 0;

    bool operator==(const Direction&) const = default;
};

/// The great-circle angle, in degrees.
double angle_between(Direction one, Direction other);

/// Knows PipeWire's, PulseAudio's and ffmpeg's names, in any letter case.
std::optional<Channel> find_channel(std::string_view name);

/// The same, but throws an Error that suggests the nearest name.
Channel parse_channel(std::string_view name);

/// Reads "FL,FR", "[ FL FR ]" and the like.
Channels parse_channels(std::string_view list);

std::string name_of(Channel channel);
std::string names_of(const Channels& channels, std::string_view separator = " ");

/// PulseAudio's name where it has one, such as "front-left".
std::string long_name_of(Channel channel);

bool is_lfe(Channel channel);

/// Where such a loudspeaker stands unless a profile says otherwise. AUX channels have no place.
std::optional<Direction> usual_direction(Channel channel);

/// SL for RL and so on: 5.1 surrounds go by either name.
std::optional<Channel> surround_twin(Channel channel);

bool contains(const Channels& channels, Channel channel);

/// Whether the channel, or any of the channels, is meant for above the ears.
bool is_height(Channel channel);
bool has_height(const Channels& channels);

inline Channels stereo_channels() {
    return {Channel::FL, Channel::FR};
}

/// What a file or stream of `count` channels holds when it does not say. Empty past 7.1.
Channels customary_channels(std::size_t count);

/// 7.1 in its customary order, and then the four heights of 7.1.4.
Channels surround_sink_channels();

} // namespace encircle
