// What reading and writing through libsndfile have in common.
#pragma once

#include "base/handle.hpp"
#include "space/channel.hpp"

#include <sndfile.h>

namespace encircle {

using SoundFile = Handle<SNDFILE, sf_close>;

/// Empty for a position that has no loudspeaker, such as an ambisonic component.
std::optional<Channel> from_sndfile(int position);
int to_sndfile(Channel channel);

/// The channels of Vorbis and Opus, which libsndfile hands over as they are stored.
Channels vorbis_channels(std::size_t count);

} // namespace encircle
