#pragma once

#include "plot/analysis.hpp"

namespace encircle {

enum class PictureFormat { svg, png };

/// The bytes of the file. Text is drawn as shapes, so none of it can become markup.
std::string draw(const Analysis& analysis, const std::string& title, PictureFormat format);

} // namespace encircle
