#pragma once

#include "plot/canvas.hpp"

namespace encircle {

/// Each loudspeaker's response before and after, from a file with the JSON of `encircle calibrate`.
std::string draw_responses(const std::string& file, PictureFormat format);

} // namespace encircle
