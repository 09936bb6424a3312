#pragma once

#include "dsp/spectra/design.hpp"

#include <filesystem>
#include <optional>

namespace encircle {

/// Of all channels together: 64 MiB in memory, however well the file is compressed.
constexpr std::size_t max_response_samples = std::size_t{1} << 24;

/// The channels of a sound file that holds impulse responses.
struct ResponseFile {
    double rate;
    std::vector<Taps> channels;
};

/// Empty if it is no sound file. Its errors do not name the file.
std::optional<ResponseFile> read_response_file(const std::filesystem::path& file,
                                               double most_seconds);

/// Throws unless sound cards work at such a rate.
void check_response_rate(double rate);

} // namespace encircle
