#pragma once

#include "files/decoder.hpp"
#include "files/input_file.hpp"

/// The one entry point of the module that links FFmpeg. The caller owns the decoder. Throws an
/// Error if the input cannot be read.
extern "C" [[gnu::visibility("default")]] encircle::Decoder*
encircle_open_with_ffmpeg(const encircle::InputFile& input, const std::string& track);
