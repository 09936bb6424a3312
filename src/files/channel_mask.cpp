#include "files/channel_mask.hpp"

namespace encircle {

std::uint32_t channel_mask(const Channels& channels) {
    std::uint32_t mask = 0;
    for (const Channel channel : channels) {
        const Channel known = channel == Channel::MONO ? Channel::FC : channel;
        if (known > Channel::TRR || 1U << static_cast<unsigned>(known) <= mask)
            break;
        mask |= 1U << static_cast<unsigned>(known);
    }
    return mask;
}

Channels channels_of_mask(std::uint32_t mask) {
    Channels channels;
    for (std::size_t bit = 0; bit <= index_of(Channel::TRR); ++bit)
        if ((mask >> bit & 1) != 0)
            channels.push_back(static_cast<Channel>(bit));
    return channels;
}

} // namespace encircle
