#include "render/eq/graphic_eq.hpp"

#include "dsp/units.hpp"

#include <bit>

namespace encircle {
namespace {

constexpr double graphic_floor_db = -100;     // as in Equalizer APO
constexpr double graphic_seconds = 0.68;      // twice Equalizer APO's 16384 taps at 48 kHz
constexpr double graphic_tolerance_db = 0.05; // half of the 0.1 dB that the manual promises

bool follows_curve(const Taps& taps, const Curve& magnitudes, double rate) {
    const Response spectrum = spectrum_of(taps, 2 * (magnitudes.size() - 1));
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
        const double hertz = hertz_of(bin, spectrum.size(), rate);
        if (hertz >= 10 && hertz <= 20000 &&
            std::abs(20 * std::log10(std::abs(spectrum[bin]) / magnitudes[bin])) >
                graphic_tolerance_db)
            return false;
    }
    return true;
}

} // namespace

double GraphicEq::decibels_at(double hertz) const {
    const auto above = std::ranges::upper_bound(points, hertz, {}, &Point::hertz);
    if (above == points.begin())
        return above->decibels;
    const Point& below = above[-1];
    if (above == points.end())
        return below.decibels;
    if (below.hertz == 0) // It lies infinitely far down the logarithmic axis.
        return above->decibels;
    return std::lerp(below.decibels, above->decibels,
                     std::log(hertz / below.hertz) / std::log(above->hertz / below.hertz));
}

Taps graphic_eq_taps(const std::vector<const GraphicEq*>& curves, double rate) {
    const std::size_t longest = std::bit_ceil(frames_in(graphic_seconds, rate));
    Curve magnitudes(longest + 1);
    for (std::size_t bin = 0; bin < magnitudes.size(); ++bin) {
        double decibels = 0;
        for (const GraphicEq* curve : curves)
            decibels += curve->decibels_at(hertz_of(bin, magnitudes.size(), rate));
        magnitudes[bin] = gain_from_db(std::max(decibels, graphic_floor_db));
    }
    const Taps whole = signal_of(minimum_phase(magnitudes));
    for (std::size_t length = longest / 16;; length *= 2) {
        Taps taps = whole;
        shorten(taps, length);
        if (length == longest || follows_curve(taps, magnitudes, rate))
            return taps;
    }
}

} // namespace encircle
