// Responses by frequency, on a logarithmic scale, and by time within a band.
#pragma once

#include "calibrate/duplex.hpp"

#include <complex>

namespace encircle {

// A `Curve` in this folder has one value for each cell: 24 to the octave, from 20 Hz to 20 kHz.
constexpr std::size_t cells_per_octave = 24;
constexpr std::size_t curve_cells = 10 * cells_per_octave;

double cell_hertz(std::size_t cell);
std::size_t cell_at(double hertz);

struct HertzRange {
    double low, high;

    /// A raised cosine over the logarithm of frequency: 1 in the middle, and 0 from the ends.
    double taper(double hertz) const;
};

/// That in which arrivals are found
constexpr HertzRange timing_range{500, 16000};

/// A power ratio in decibels, no lower than -200.
double power_db(double power);
Curve in_decibels(Curve powers);

/// The mean power gain of a response within each cell.
Curve cell_powers(const Taps& response);

/// Each cell's mean over `cells` around it, which is an even number.
Curve spread_over(const Curve& curve, std::size_t cells);
constexpr std::size_t sixth_octave = cells_per_octave / 6;

/// The mean of the cells, weighted by the range's taper.
double tapered_mean(const Curve& curve, HertzRange range);

/// The magnitude of the analytic signal within the range's taper.
std::vector<double> envelope_of(const Taps& signal, HertzRange range);

/// Where the parabola through three neighbours has its top, counted from the middle one.
double vertex_of(double before, double middle, double after);

double median_of(std::vector<double> values);

} // namespace encircle
