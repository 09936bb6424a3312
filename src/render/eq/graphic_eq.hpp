#pragma once

#include "dsp/spectra/design.hpp"

namespace encircle {

/// Straight lines between its points over the logarithm of frequency, and flat beyond its ends.
struct GraphicEq {
    struct Point {
        double hertz, decibels;
    };
    std::vector<Point> points; ///< At least one, by rising frequency

    double decibels_at(double hertz) const;
};

/// One minimum-phase response for all of `curves` in series, no longer than they need.
Taps graphic_eq_taps(const std::vector<const GraphicEq*>& curves, double rate);

} // namespace encircle
