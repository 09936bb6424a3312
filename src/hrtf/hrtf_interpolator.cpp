#include "hrtf/hrtf_interpolator.hpp"

#include "dsp/units.hpp"
#include "hrtf/spatial_tone.hpp"

#include <fmt/format.h>

#include <bit>
#include <numeric>

namespace encircle {
namespace {

/// A denser set is thinned to about this many directions, which take 11 MB at 48 kHz.
constexpr std::size_t most_directions = 2500;
constexpr double thinned_degrees = 3.6, same_direction_degrees = 1;

/// With a point this near to each of the six axes, no half of the sphere is empty.
constexpr double axis_degrees = 35;

/// A fraction of a frame's delay rings for some frames on either side.
constexpr std::size_t ringing_taps = 12;

/// Cuts a response that begins at time 0 to what fits the transform at any ITD, and moves it
/// there.
Taps fitted_into(std::size_t size, const Response& response, double rate) {
    const std::size_t reach = frames_in(max_half_itd_seconds, rate);
    Taps taps = signal_of(response);
    std::rotate(taps.begin(), taps.end() - ringing_taps, taps.end());
    for (std::size_t n = 0; n < ringing_taps; ++n)
        taps[n] *= static_cast<float>(
            std::pow(std::sin(pi / 2 * static_cast<double>(n) / ringing_taps), 2));
    shorten(taps, size - HrtfInterpolator::spare_taps - 2 * reach - ringing_taps / 2);
    taps.insert(taps.begin(), reach, 0.F);
    return taps;
}

double degrees_to_nearest(const HrtfSet& hrtfs, Direction direction) {
    return angle_between(direction, hrtfs.nearest(direction).direction);
}

} // namespace

/// The measurements that are used, followed by extra points that fill the set's gaps.
struct HrtfInterpolator::Grid {
    explicit Grid(const HrtfSet& hrtfs) : rate(hrtfs.rate) {
        std::vector<const HrtfSet::Measurement*> by_merit;
        for (const auto& measurement : hrtfs.measurements)
            by_merit.push_back(&measurement);
        std::ranges::stable_sort(by_merit, {}, &HrtfSet::Measurement::penalty);
        choose(by_merit, same_direction_degrees);
        if (points.size() > most_directions)
            choose(std::vector(measured), thinned_degrees);
        for (const double side : {1, -1})
            for (const Vector3 axis : {Vector3{side, 0, 0}, {0, side, 0}, {0, 0, side}})
                fill_gap_at(axis);
    }

    void choose(const std::vector<const HrtfSet::Measurement*>& candidates, double degrees_apart) {
        const double too_near = std::cos(radians(0.99 * degrees_apart));
        measured.clear();
        points.clear();
        for (const HrtfSet::Measurement* candidate : candidates) {
            const Vector3 point = unit_vector(candidate->direction);
            if (std::none_of(points.rbegin(), points.rend(),
                             [&](Vector3 other) { return dot(point, other) > too_near; })) {
                measured.push_back(candidate);
                points.push_back(point);
            }
        }
    }

    void fill_gap_at(Vector3 axis) {
        const auto degrees_off = [&](std::size_t point) {
            return degrees(std::acos(std::clamp(dot(axis, points[point]), -1.0, 1.0)));
        };
        double nearest = 180;
        for (std::size_t point = 0; point < measured.size(); ++point)
            nearest = std::min(nearest, degrees_off(point));
        if (nearest < axis_degrees)
            return;
        auto& rim = gap_rims.emplace_back();
        for (std::size_t point = 0; point < measured.size(); ++point)
            if (degrees_off(point) <= nearest + thinned_degrees)
                rim.push_back(point);
        points.push_back(axis);
    }

    /// Of the measurements at `among`. If there are many, a few dozen of them are sampled.
    EarPowers mean_powers(const std::vector<std::size_t>& among, std::size_t size,
                          double at_rate) const {
        EarPowers mean{Curve(size / 2 + 1), Curve(size / 2 + 1)};
        const std::size_t count = std::min<std::size_t>(among.size(), 64);
        for (std::size_t index = 0; index < count; ++index) {
            const HrtfPair ears = direct_sound_of(*measured[among[index * among.size() / count]],
                                                  rate, size, at_rate);
            for (std::size_t ear = 0; ear < 2; ++ear)
                for (std::size_t bin = 0; bin < mean[ear].size(); ++bin)
                    mean[ear][bin] += norm(ears[ear][bin]) / static_cast<double>(count);
        }
        return mean;
    }

    EarPowers diffuse_powers(std::size_t size, double at_rate) const {
        std::vector<std::size_t> all(measured.size());
        std::iota(all.begin(), all.end(), 0);
        return mean_powers(all, size, at_rate);
    }

    double rate;
    std::vector<const HrtfSet::Measurement*> measured;
    std::vector<Vector3> points;
    std::vector<std::vector<std::size_t>> gap_rims; ///< Each further point is the mean of these.
};

HrtfInterpolator::HrtfInterpolator(const HrtfSet& hrtfs, double rate, Flattening flattening)
    : HrtfInterpolator(hrtfs, Grid(hrtfs), rate, flattening) {}

HrtfInterpolator::HrtfInterpolator(const HrtfSet& hrtfs, const Grid& grid, double rate,
                                   Flattening flattening)
    : fft_(std::bit_ceil(spare_taps + ringing_taps +
                         frames_in(direct_sound_seconds + 2 * max_half_itd_seconds, rate)),
           best_isa()),
      mesh_(grid.points),
      spectra_(grid.points.size(), InterleavedPair::floats_per_bin * fft_.bins()),
      half_itds_(grid.points.size()),
      max_half_itd_(static_cast<float>(frames_in(max_half_itd_seconds, rate))) {
    const std::size_t fine = 2 * size(); // The minimum phase needs room to die away.
    const HrtfShaper shaper(grid.diffuse_powers(fine, rate), flattening, rate, grid.rate);
    std::optional<SpatialTone> spatial;
    if (flattening == Flattening::to_spatial_tone)
        spatial.emplace(hrtfs);
    const auto tone_at = [&](std::size_t at) {
        return spatial ? spatial->of(*grid.measured[at], fine / 2 + 1, rate) : Curve();
    };
    std::size_t point = 0;
    for (; point < grid.measured.size(); ++point) {
        const HrtfPair measured = direct_sound_of(*grid.measured[point], grid.rate, fine, rate);
        const EarPowers magnitudes = shaper.magnitudes_of(powers_in(measured), tone_at(point));
        keep(point, minimum_phase_hrtf(magnitudes, measured, rate), rate);
    }
    for (const auto& rim : grid.gap_rims) {
        const EarPowers magnitudes =
            shaper.magnitudes_of(grid.mean_powers(rim, fine, rate), tone_at(rim.front()));
        MinimumPhaseHrtf ears{{minimum_phase(magnitudes[0]), minimum_phase(magnitudes[1])}, 0};
        for (const std::size_t other : rim)
            ears.half_itd += half_itds_[other] / static_cast<double>(rim.size());
        keep(point++, ears, rate);
    }
}

void HrtfInterpolator::keep(std::size_t point, const MinimumPhaseHrtf& ears, double rate) {
    half_itds_[point] = ears.half_itd;
    const Spectra work(1, fft_.bins());
    for (std::size_t ear = 0; ear < 2; ++ear) {
        fft_.spectrum_of(fitted_into(size(), ears.spectra[ear], rate), work[0]);
        for (std::size_t bin = 0; bin < fft_.bins(); ++bin) {
            float* parts = spectra_[point] + InterleavedPair::offset_of(bin, ear);
            parts[0] = work[0].re[bin];
            parts[max_lanes] = work[0].im[bin];
        }
    }
}

HrtfInterpolator::Blend HrtfInterpolator::towards(Vector3 direction,
                                                  std::size_t& hint) const noexcept {
    const auto [points, weights, radius] = mesh_.find(direction, hint);
    Blend blend{};
    for (std::size_t corner = 0; corner < 3; ++corner) {
        blend.spectra[corner] = spectra_[points[corner]];
        blend.weights[corner] = static_cast<float>(weights[corner]);
        blend.half_itd += static_cast<float>(weights[corner] * half_itds_[points[corner]]);
    }
    // The ITD is proportional to the direction's leftward part. The interpolated point lies inside
    // the sphere, so it is scaled back up.
    blend.half_itd =
        std::clamp(blend.half_itd / static_cast<float>(radius), -max_half_itd_, max_half_itd_);
    return blend;
}

TapsPair HrtfInterpolator::taps_towards(Vector3 direction) const {
    std::size_t hint = 0;
    const Blend blend = towards(direction, hint);
    const auto taps_of = [&](std::size_t ear, float delay) {
        Taps taps(size());
        for (std::size_t bin = 0; bin < fft_.bins(); ++bin) {
            std::complex<float> sum;
            for (std::size_t corner = 0; corner < 3; ++corner) {
                const float* parts = blend.spectra[corner] + InterleavedPair::offset_of(bin, ear);
                sum += blend.weights[corner] * std::complex(parts[0], parts[max_lanes]);
            }
            sum *=
                std::polar(1 / static_cast<float>(fft_.bins()), -delay * fft_.frequencies()[bin]);
            taps[bin] = sum.real();
            taps[fft_.bins() + bin] = sum.imag();
        }
        fft_.inverse({taps.data(), &taps[fft_.bins()]});
        taps.resize(size() - spare_taps);
        return taps;
    };
    return {taps_of(0, -blend.half_itd), taps_of(1, blend.half_itd)};
}

std::optional<Message> why_not_trackable(const HrtfSet& hrtfs) {
    constexpr double most_degrees_off = 61; // The seven loudspeakers of 7.1, less any one
    for (const auto& [azimuth, where] : {std::pair{0.0, phrase("in front")},
                                         {90.0, phrase("to the left")},
                                         {-90.0, phrase("to the right")},
                                         {180.0, phrase("behind")}})
        if (const double off = degrees_to_nearest(hrtfs, {azimuth, 0});
            off > (azimuth == 180 ? 90 : most_degrees_off))
            return phrase("this head cannot be tracked, so the loudspeakers turn with you: it "
                          "has no measurement {}, where the nearest is {:.0f} degrees off",
                          where, off);
    return std::nullopt;
}

} // namespace encircle
