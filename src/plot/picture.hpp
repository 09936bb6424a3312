#pragma once

#include "plot/analysis.hpp"
#include "plot/canvas.hpp"

namespace encircle {

/// The bytes of the file.
std::string draw(const Analysis& analysis, const std::string& title, PictureFormat format);

} // namespace encircle
