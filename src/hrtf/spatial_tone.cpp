#include "hrtf/spatial_tone.hpp"

#include "dsp/dynamics/k_weighting.hpp"
#include "dsp/units.hpp"
#include "hrtf/direct_sound.hpp"
#include "space/rotation.hpp"

#include <bit>
#include <numeric>

namespace encircle {
namespace {

// The tone is worked out in these bins, so it is the same at every sample rate.
constexpr double cue_rate = 48000;
constexpr std::size_t cue_size = 1024, cue_bins = cue_size / 2 + 1;

/// Dialogue and music come from the front, so it may be coloured less than the rest. In the model
/// of Baumgartner, Majdak and Laback (2014), wider bounds gain little.
constexpr double front_bound_db = 4, other_bound_db = 6;
constexpr double front_degrees = 35, other_degrees = 60;

/// Hearing takes direction from the slopes of a spectrum. What is broader is only heard as colour.
constexpr double broad_octaves = 2;

/// The cue fades in over the octave above. Lower down, only a shoulder's echo shapes the sound.
constexpr double lowest_cue_hertz = 350;

double cue_hertz(std::size_t bin) {
    return hertz_of(bin, cue_bins, cue_rate);
}

/// Between two bins, and level beyond the last.
double value_at(const Curve& curve, double place) {
    const std::size_t below = std::min(static_cast<std::size_t>(place), curve.size() - 2);
    return std::lerp(curve[below], curve[below + 1],
                     std::min(place - static_cast<double>(below), 1.0));
}

// From a finer transform at the head's own rate. One with just these bins would be of an awkward
// length, which takes FFTW's planner, and 2 MB of its code.
EarPowers direct_powers(const HrtfSet::Measurement& measurement, double hrtf_rate) {
    constexpr double least_power = 1e-20; // It keeps the logarithm finite.
    const std::size_t size = 2 * std::bit_ceil(frames_in(cue_size / cue_rate, hrtf_rate));
    const double step = cue_hertz(1) * static_cast<double>(size) / hrtf_rate;
    const EarPowers fine = powers_in(direct_sound_of(measurement, hrtf_rate, size, hrtf_rate));
    EarPowers powers{Curve(cue_bins, least_power), Curve(cue_bins, least_power)};
    for (std::size_t ear = 0; ear < 2; ++ear)
        for (std::size_t bin = 0; bin < cue_bins && cue_hertz(bin) <= hrtf_rate / 2; ++bin)
            powers[ear][bin] += value_at(fine[ear], step * static_cast<double>(bin));
    return powers;
}

/// Those nearest to points that are spread evenly, on a Fibonacci spiral, down to 45 degrees below
/// the ears. Few sets reach lower.
std::vector<const HrtfSet::Measurement*> spread_over_the_sphere(const HrtfSet& hrtfs) {
    constexpr std::size_t count = 128;
    constexpr double golden_degrees = 137.50776;
    std::vector<Vector3> measured;
    for (const auto& measurement : hrtfs.measurements)
        measured.push_back(unit_vector(measurement.direction));
    std::vector<const HrtfSet::Measurement*> chosen;
    for (std::size_t index = 0; index < count; ++index) {
        const double step = static_cast<double>(index) + 0.5;
        const Vector3 point = unit_vector(
            {golden_degrees * step, degrees(std::asin(1 - (1 + sqrt_half) * step / count))});
        const auto nearest = std::ranges::max_element(
            measured, {}, [&](const Vector3& other) { return dot(point, other); });
        chosen.push_back(&hrtfs.measurements[static_cast<std::size_t>(nearest - measured.begin())]);
    }
    return chosen;
}

/// Unlike `smoothed`, it reaches as many octaves down as up, which matters in so wide a band.
Curve broad_part(const Curve& curve) {
    Curve sums(cue_bins + 1);
    std::partial_sum(curve.begin(), curve.end(), sums.begin() + 1);
    const double reach = std::exp2(broad_octaves / 2);
    Curve means(cue_bins);
    for (std::size_t bin = 0; bin < cue_bins; ++bin) {
        const auto first = static_cast<std::size_t>(std::ceil(static_cast<double>(bin) / reach));
        const std::size_t end =
            std::min(static_cast<std::size_t>(static_cast<double>(bin) * reach) + 1, cue_bins);
        means[bin] = (sums[end] - sums[first]) / static_cast<double>(end - first);
    }
    return means;
}

/// Over the octaves that carry the cue.
double median_of(const Curve& curve) {
    constexpr int semitones = 66; // Up to 16 kHz
    Curve samples;
    for (int semitone = 0; semitone < semitones; ++semitone) {
        const double hertz = lowest_cue_hertz * std::exp2(semitone / 12.0);
        samples.push_back(curve[static_cast<std::size_t>(std::lround(hertz / cue_hertz(1)))]);
    }
    std::ranges::sort(samples);
    return samples[samples.size() / 2];
}

Curve powers_from(const Curve& decibels, std::size_t bins, double rate) {
    Curve powers(bins);
    for (std::size_t bin = 0; bin < bins; ++bin)
        powers[bin] =
            gain_from_db(2 * value_at(decibels, hertz_of(bin, bins, rate) / cue_hertz(1)));
    return powers;
}

} // namespace

SpatialTone::SpatialTone(const HrtfSet& hrtfs)
    : hrtfs_(hrtfs), common_{Curve(cue_bins), Curve(cue_bins)}, loudness_weights_(cue_bins),
      fade_(cue_bins) {
    const auto everywhere = spread_over_the_sphere(hrtfs);
    for (const HrtfSet::Measurement* measurement : everywhere) {
        const EarPowers powers = direct_powers(*measurement, hrtfs.rate);
        for (std::size_t ear = 0; ear < 2; ++ear)
            for (std::size_t bin = 0; bin < cue_bins; ++bin)
                common_[ear][bin] += std::log(powers[ear][bin]);
    }
    for (Curve& ear : common_)
        for (double& bin : ear)
            bin = std::exp(bin / static_cast<double>(everywhere.size()));

    // Pink noise, by the weighting of ITU-R BS.1770
    const Response k_weighting =
        response_in_bins({k_weighting_shelf(), k_weighting_high_pass()}, cue_bins, cue_rate);
    for (std::size_t bin = 1; bin < cue_bins; ++bin) {
        if (cue_hertz(bin) < highest_trusted_hertz(cue_rate))
            loudness_weights_[bin] = norm(k_weighting[bin]) / cue_hertz(bin);
        fade_[bin] = fade_in(cue_hertz(bin), lowest_cue_hertz, 2 * lowest_cue_hertz);
    }
    const double sum = std::reduce(loudness_weights_.begin(), loudness_weights_.end());
    for (double& weight : loudness_weights_)
        weight /= sum;
}

Curve SpatialTone::towards(Direction direction, std::size_t bins, double rate) const {
    return powers_from(bounded_db(cue_db(hrtfs_.nearest(direction)), direction), bins, rate);
}

Curve SpatialTone::of(const HrtfSet::Measurement& measurement, std::size_t bins,
                      double rate) const {
    return powers_from(bounded_db(cue_db(measurement), measurement.direction), bins, rate);
}

Curve SpatialTone::cue_db(const HrtfSet::Measurement& measurement) const {
    const EarPowers powers = direct_powers(measurement, hrtfs_.rate);
    Curve cue(cue_bins);
    for (std::size_t bin = 0; bin < cue_bins; ++bin)
        cue[bin] = (powers[0][bin] / common_[0][bin] + powers[1][bin] / common_[1][bin]) / 2;
    cue = smoothed(cue, 1.0 / 6);
    const double top = highest_trusted_hertz(hrtfs_.rate);
    for (std::size_t bin = 0; bin < cue_bins; ++bin)
        cue[bin] = cue_hertz(bin) > top ? cue[bin - 1] : 10 * std::log10(std::max(cue[bin], 1e-9));
    return cue;
}

Curve SpatialTone::bounded_db(const Curve& cue, Direction direction) const {
    const double aside = fade_in(angle_between(direction, {}), front_degrees, other_degrees);
    const double bound = std::lerp(front_bound_db, other_bound_db, aside);
    const Curve broad = broad_part(cue);
    const double middle = median_of(cue);

    // The bass stays as it is, so the rest is shifted until the loudness is right. In front the
    // bounds hold against the bass too; elsewhere they go with the shift.
    constexpr int passes = 6;
    Curve tone(cue_bins);
    double shift = 0;
    for (int pass = 0; pass < passes; ++pass) {
        double loudness = 0;
        for (std::size_t bin = 0; bin < cue_bins; ++bin) {
            const double kept = cue[bin] - std::lerp(broad[bin], middle, aside);
            tone[bin] = std::clamp(fade_[bin] * (kept + (1 - aside) * shift), -bound, bound) +
                        fade_[bin] * aside * shift;
            loudness += loudness_weights_[bin] * gain_from_db(2 * tone[bin]);
        }
        shift -= 10 * std::log10(loudness);
    }
    return tone;
}

} // namespace encircle
