#pragma once

#include "files/rendering.hpp"

#include <array>

namespace encircle {

/// Where a recording's sound lies, and what each loudspeaker gets of it. All values are powers.
struct Analysis {
    static constexpr std::size_t positions = 61; ///< From left to right
    static constexpr std::size_t bands = 54;     ///< Sixths of an octave
    static constexpr double lowest_hertz = 40;

    std::array<std::array<double, positions>, bands> direct{};
    std::array<double, bands> diffuse{};

    Layout speakers;
    std::vector<std::vector<double>> levels; ///< For each loudspeaker, over time
    std::vector<double> totals;
    double seconds = 0;
};

Analysis analyse(AudioReader& reader, const Profile& profile);

} // namespace encircle
