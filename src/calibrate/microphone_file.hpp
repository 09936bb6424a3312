#pragma once

#include "calibrate/bands.hpp"

#include <filesystem>

namespace encircle {

/// A microphone's response in each cell, in dB against 1 kHz, from its maker's calibration file:
/// rows of hertz and decibels, and perhaps more, after any header. It is flat beyond the rows'
/// ends. Throws an Error that names the file, the line and the cause.
Curve read_microphone_file(const std::filesystem::path& file);

} // namespace encircle
