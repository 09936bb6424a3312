#include "dsp/spectra/design.hpp"

#include "base/allocator.hpp"
#include "base/error.hpp"
#include "dsp/noise.hpp"
#include "dsp/units.hpp"

#include <soxr.h>

#include <algorithm>
#include <bit>
#include <numeric>

namespace encircle {

Taps impulse(std::size_t delay, double gain) {
    Taps taps(delay + 1);
    taps.back() = static_cast<float>(gain);
    return taps;
}

Taps filtered_by(const Taps& taps, const Response& filter) {
    Response product = spectrum_of(taps, 2 * (filter.size() - 1));
    std::ranges::transform(product, filter, product.begin(), std::multiplies());
    return signal_of(product);
}

Taps pink_noise_band(std::size_t frames, double low_hertz, double high_hertz, double level_db,
                     double rate) {
    Noise noise(1);
    Response spectrum(frames / 2 + 1);
    for (std::size_t bin = 1; bin < spectrum.size(); ++bin)
        if (const double hertz = hertz_of(bin, spectrum.size(), rate);
            hertz >= low_hertz && hertz <= high_hertz)
            spectrum[bin] = std::polar(1 / std::sqrt(hertz), 2 * pi * noise.uniform());
    Taps sound = signal_of(spectrum);
    scale_taps(sound,
               gain_from_db(level_db) * std::sqrt(static_cast<double>(frames) / energy_of(sound)));
    return sound;
}

Taps convolved(const Taps& one, const Taps& other) {
    if (one.empty() || other.empty())
        return {};
    const std::size_t length = one.size() + other.size() - 1;
    const std::size_t size = std::bit_ceil(length + 1);
    Taps taps = filtered_by(one, spectrum_of(other, size));
    taps.resize(length);
    return taps;
}

Response delayed_by(Response response, double frames) {
    const auto step = std::polar(1.0, -2 * pi * hertz_of(1, response.size(), 1) * frames);
    std::complex<double> phasor = 1;
    for (std::size_t bin = 0; frames != 0 && bin < response.size(); ++bin, phasor *= step)
        response[bin] *= phasor;
    return response;
}

double peak_lag(const Response& cross_spectrum) {
    const Taps likeness = signal_of(cross_spectrum);
    const std::size_t size = likeness.size();
    const auto peak =
        static_cast<std::size_t>(std::ranges::max_element(likeness) - likeness.begin());
    const double before = likeness[(peak + size - 1) % size];
    const double after = likeness[(peak + 1) % size];
    const double bend = 2.0 * likeness[peak] - before - after; // of a parabola through the three
    return std::remainder(static_cast<double>(peak) +
                              (bend > 0 ? (after - before) / (2 * bend) : 0),
                          static_cast<double>(size));
}

void add_taps(Taps& sum, const Taps& part, double gain, std::size_t delay) {
    sum.resize(std::max(sum.size(), delay + part.size()));
    for (std::size_t n = 0; n < part.size(); ++n)
        sum[delay + n] += static_cast<float>(gain) * part[n];
}

void scale_taps(Taps& taps, double gain) {
    for (float& tap : taps)
        tap *= static_cast<float>(gain);
}

double energy_of(const Taps& taps) {
    return std::transform_reduce(taps.begin(), taps.end(), taps.begin(), 0.0);
}

std::span<const float> taps_from(const Taps& taps, std::size_t first, std::size_t length) {
    const auto rest = std::span(taps).subspan(std::min(first, taps.size()));
    return rest.first(std::min(length, rest.size()));
}

void shorten(Taps& taps, std::size_t length) {
    if (taps.size() <= length)
        return;
    taps.resize(length);
    const std::size_t fade = length / 4;
    for (std::size_t n = 0; n < fade; ++n)
        taps[length - 1 - n] *= static_cast<float>(std::pow(
            std::sin(pi / 2 * static_cast<double>(n + 1) / static_cast<double>(fade + 1)), 2));
}

Taps resampled(const Taps& taps, double from_rate, double to_rate) {
    // Room at both ends for the resampler's own ringing
    const std::size_t lead = frames_in(resampling_lead, from_rate);
    Taps padded(taps.size() + 2 * lead);
    add_taps(padded, taps, from_rate / to_rate, lead);
    if (from_rate == to_rate)
        return padded;
    Taps result(frames_in(static_cast<double>(padded.size()) / from_rate, to_rate));
    require_memory_to_resample(padded.size() + result.size());
    // With its default passband the resampler loses 22 dB at 20 kHz from 44.1 kHz.
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    if (const soxr_error_t error =
            soxr_oneshot(from_rate, to_rate, 1, padded.data(), padded.size(), nullptr,
                         result.data(), result.size(), nullptr, nullptr, &quality, nullptr))
        throw Error("cannot resample from {} Hz to {} Hz: {}", from_rate, to_rate, error);
    return result;
}

Curve smoothed(const Curve& curve, double octaves) {
    Curve sums(curve.size() + 1);
    std::partial_sum(curve.begin(), curve.end(), sums.begin() + 1);
    const double reach = std::exp2(octaves / 2) - std::exp2(-octaves / 2);
    Curve means(curve.size());
    for (std::size_t bin = 0; bin < curve.size(); ++bin) {
        const auto half = std::min(static_cast<std::size_t>(static_cast<double>(bin) * reach / 2),
                                   std::min(bin, curve.size() - 1 - bin));
        means[bin] = (sums[bin + half + 1] - sums[bin - half]) / static_cast<double>(2 * half + 1);
    }
    return means;
}

// The real cepstrum, folded onto positive time
Response minimum_phase(const Curve& magnitudes) {
    Response logarithm;
    for (const double magnitude : magnitudes)
        logarithm.emplace_back(std::log(magnitude));
    Taps cepstrum = signal_of(logarithm);
    const std::size_t size = cepstrum.size();
    cepstrum.resize(size / 2 + 1);
    for (std::size_t n = 1; n < size / 2; ++n)
        cepstrum[n] *= 2;
    Response response = spectrum_of(cepstrum, size);
    for (auto& bin : response)
        bin = std::exp(bin);
    return response;
}

double fade_in(double hertz, double from, double to) {
    if (hertz <= from || hertz >= to)
        return hertz <= from ? 0 : 1;
    const double way = std::log(hertz / from) / std::log(to / from);
    return std::pow(std::sin(pi / 2 * way), 2);
}

} // namespace encircle
