#include "calibrate/bands.hpp"

#include "dsp/units.hpp"

#include <algorithm>
#include <bit>

namespace encircle {
namespace {

constexpr double lowest_cell_hertz = 20;

} // namespace

double cell_hertz(std::size_t cell) {
    return lowest_cell_hertz * std::exp2(static_cast<double>(cell) / cells_per_octave);
}

std::size_t cell_at(double hertz) {
    const double cell = std::round(cells_per_octave * std::log2(hertz / lowest_cell_hertz));
    return static_cast<std::size_t>(std::clamp<double>(cell, 0, curve_cells - 1));
}

double HertzRange::taper(double hertz) const {
    if (hertz <= low || hertz >= high)
        return 0;
    return 0.5 - 0.5 * std::cos(2 * pi * std::log(hertz / low) / std::log(high / low));
}

double power_db(double power) {
    return 10 * std::log10(std::max(power, 1e-20));
}

Curve in_decibels(Curve powers) {
    std::ranges::transform(powers, powers.begin(), power_db);
    return powers;
}

Curve cell_powers(const Taps& response) {
    constexpr std::size_t size = 65536; // Its bins are about as narrow as the lowest cell.
    const Response spectrum = spectrum_of(response, size);
    const auto lower_bin = [](std::size_t cell) {
        const double hertz = cell_hertz(cell) * std::exp2(-0.5 / cells_per_octave);
        return static_cast<std::size_t>(std::ceil(hertz * size / measuring_rate));
    };
    Curve powers(curve_cells);
    for (std::size_t cell = 0; cell < curve_cells; ++cell) {
        const std::size_t first = lower_bin(cell);
        const std::size_t end = std::max(first + 1, lower_bin(cell + 1));
        for (std::size_t bin = first; bin < end; ++bin)
            powers[cell] += norm(spectrum[bin]);
        powers[cell] /= static_cast<double>(end - first);
    }
    return powers;
}

Curve spread_over(const Curve& curve, std::size_t cells) {
    const std::size_t half = cells / 2;
    Curve means(curve.size());
    for (std::size_t cell = 0; cell < curve.size(); ++cell) {
        for (std::size_t step = 0; step <= cells; ++step)
            means[cell] += (step == 0 || step == cells ? 0.5 : 1) *
                           curve[std::clamp(cell + step, half, half + curve.size() - 1) - half];
        means[cell] /= static_cast<double>(cells);
    }
    return means;
}

double tapered_mean(const Curve& curve, HertzRange range) {
    double sum = 0;
    double weights = 0;
    for (std::size_t cell = cell_at(range.low); cell <= cell_at(range.high); ++cell) {
        const double weight = range.taper(cell_hertz(cell));
        sum += weight * curve[cell];
        weights += weight;
    }
    return sum / weights;
}

std::vector<double> envelope_of(const Taps& signal, HertzRange range) {
    Response spectrum = spectrum_of(signal, std::bit_ceil(signal.size()));
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
        spectrum[bin] *= range.taper(hertz_of(bin, spectrum.size(), measuring_rate));
    const Taps in_phase = signal_of(spectrum);
    for (auto& bin : spectrum)
        bin = {bin.imag(), -bin.real()};
    const Taps quadrature = signal_of(spectrum);
    std::vector<double> envelope(signal.size());
    for (std::size_t n = 0; n < envelope.size(); ++n)
        envelope[n] = std::sqrt(norm(std::complex<double>(in_phase[n], quadrature[n])));
    return envelope;
}

double vertex_of(double before, double middle, double after) {
    const double bend = before - 2 * middle + after;
    return bend < 0 ? std::clamp((before - after) / (2 * bend), -0.5, 0.5) : 0;
}

double median_of(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
}

} // namespace encircle
