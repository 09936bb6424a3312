// The renderers' settings. src/profile/settings.cpp gives each one's meaning and range.
#pragma once

namespace encircle {

/// By convention an LFE channel is played this much louder than the others.
constexpr double lfe_convention_db = 10;

enum class BassMode { off, copy, redirect };

struct BassSettings {
    BassMode mode = BassMode::copy;
    double crossover = 80;
    double level = 0;
    double lfe_boost = lfe_convention_db;

    bool operator==(const BassSettings&) const = default;
};

} // namespace encircle
