#include "files/sound_file.hpp"

#include <array>

namespace encircle {
namespace {

using enum Channel;

constexpr std::array<std::pair<int, Channel>, 22> positions{{
    {SF_CHANNEL_MAP_LEFT, FL},
    {SF_CHANNEL_MAP_RIGHT, FR},
    {SF_CHANNEL_MAP_CENTER, FC},
    {SF_CHANNEL_MAP_FRONT_LEFT, FL},
    {SF_CHANNEL_MAP_FRONT_RIGHT, FR},
    {SF_CHANNEL_MAP_FRONT_CENTER, FC},
    {SF_CHANNEL_MAP_MONO, MONO},
    {SF_CHANNEL_MAP_LFE, LFE},
    {SF_CHANNEL_MAP_REAR_LEFT, RL},
    {SF_CHANNEL_MAP_REAR_RIGHT, RR},
    {SF_CHANNEL_MAP_REAR_CENTER, RC},
    {SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER, FLC},
    {SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER, FRC},
    {SF_CHANNEL_MAP_SIDE_LEFT, SL},
    {SF_CHANNEL_MAP_SIDE_RIGHT, SR},
    {SF_CHANNEL_MAP_TOP_CENTER, TC},
    {SF_CHANNEL_MAP_TOP_FRONT_LEFT, TFL},
    {SF_CHANNEL_MAP_TOP_FRONT_RIGHT, TFR},
    {SF_CHANNEL_MAP_TOP_FRONT_CENTER, TFC},
    {SF_CHANNEL_MAP_TOP_REAR_LEFT, TRL},
    {SF_CHANNEL_MAP_TOP_REAR_RIGHT, TRR},
    {SF_CHANNEL_MAP_TOP_REAR_CENTER, TRC},
}};

} // namespace

std::optional<Channel> from_sndfile(int position) {
    for (const auto& [theirs, ours] : positions)
        if (theirs == position)
            return ours;
    return std::nullopt;
}

int to_sndfile(Channel channel) {
    for (const auto& [theirs, ours] : positions)
        if (ours == channel)
            return theirs;
    return SF_CHANNEL_MAP_INVALID;
}

Channels vorbis_channels(std::size_t count) {
    const std::array<Channels, 9> by_count{{{},
                                            {MONO},
                                            {FL, FR},
                                            {FL, FC, FR},
                                            {FL, FR, RL, RR},
                                            {FL, FC, FR, RL, RR},
                                            {FL, FC, FR, RL, RR, LFE},
                                            {FL, FC, FR, SL, SR, RC, LFE},
                                            {FL, FC, FR, SL, SR, RL, RR, LFE}}};
    return count < by_count.size() ? by_count.at(count) : Channels{};
}

} // namespace encircle
