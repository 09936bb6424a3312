#include "files/sound_file.hpp"

#include <array>

namespace encircle {
namespace {

constexpr std::array<std::pair<int, Channel>, 22> positions{{
    {SF_CHANNEL_MAP_LEFT, Channel::FL},
    {SF_CHANNEL_MAP_RIGHT, Channel::FR},
    {SF_CHANNEL_MAP_CENTER, Channel::FC},
    {SF_CHANNEL_MAP_FRONT_LEFT, Channel::FL},
    {SF_CHANNEL_MAP_FRONT_RIGHT, Channel::FR},
    {SF_CHANNEL_MAP_FRONT_CENTER, Channel::FC},
    {SF_CHANNEL_MAP_MONO, Channel::MONO},
    {SF_CHANNEL_MAP_LFE, Channel::LFE},
    {SF_CHANNEL_MAP_REAR_LEFT, Channel::RL},
    {SF_CHANNEL_MAP_REAR_RIGHT, Channel::RR},
    {SF_CHANNEL_MAP_REAR_CENTER, Channel::RC},
    {SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER, Channel::FLC},
    {SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER, Channel::FRC},
    {SF_CHANNEL_MAP_SIDE_LEFT, Channel::SL},
    {SF_CHANNEL_MAP_SIDE_RIGHT, Channel::SR},
    {SF_CHANNEL_MAP_TOP_CENTER, Channel::TC},
    {SF_CHANNEL_MAP_TOP_FRONT_LEFT, Channel::TFL},
    {SF_CHANNEL_MAP_TOP_FRONT_RIGHT, Channel::TFR},
    {SF_CHANNEL_MAP_TOP_FRONT_CENTER, Channel::TFC},
    {SF_CHANNEL_MAP_TOP_REAR_LEFT, Channel::TRL},
    {SF_CHANNEL_MAP_TOP_REAR_RIGHT, Channel::TRR},
    {SF_CHANNEL_MAP_TOP_REAR_CENTER, Channel::TRC},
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
    using enum Channel;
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
