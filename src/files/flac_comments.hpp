#pragma once

#include "files/decoder.hpp"
#include "files/input_file.hpp"

namespace encircle {

/// Adds what libsndfile does not tell of a seekable FLAC file: its channel mask, and the rest of
/// its tags. The file's position is kept.
void read_flac_comments(const InputFile& file, SoundFacts& facts);

} // namespace encircle
