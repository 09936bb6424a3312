// The bits by which WAV, and FLAC after it, say which loudspeaker each channel is for.
#pragma once

#include "space/channel.hpp"

namespace encircle {

/// The Vorbis comment that holds the mask in FLAC (RFC 9639, section 8.6.2).
constexpr const char* flac_mask_field = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK";

/// It stops at the first channel that has no bit or is out of order; the rest count as unassigned.
std::uint32_t channel_mask(const Channels& channels);

Channels channels_of_mask(std::uint32_t mask);

} // namespace encircle
