// DTS and AC-3 that pose as 16-bit stereo PCM, as in rips of surround CDs. Played as that, they are
// loud noise.
#pragma once

#include <span>
#include <string_view>

namespace encircle {

/// Whether the bytes of little-endian samples hold the same sync word more than once.
bool repeats_a_sync_word(std::string_view bytes);

/// Whether any frame of interleaved stereo is a sync word.
bool has_sync_word(std::span<const float> samples);

} // namespace encircle
