// The thresholds lie between what generated guitars show, and rooms, noise and most of the
// training's music.
#include "upmix/learned/doubling_detector.hpp"

#include "dsp/units.hpp"
#include "upmix/evidence.hpp"

namespace encircle {
namespace {

constexpr double doubling_rise_seconds = 0.4;
constexpr double doubling_fall_seconds = 4;
constexpr double doubling_hold_seconds = 120; // about a song

constexpr std::size_t first_band_above_rumble = 6; // at 140 Hz

} // namespace

DoublingDetector::DoublingDetector(double interval)
    : rise_step_(smoothing_step(interval, doubling_rise_seconds)),
      fall_step_(smoothing_step(interval, doubling_fall_seconds)),
      hold_step_(smoothing_step(interval, doubling_hold_seconds)) {}

float DoublingDetector::update(const Steering& steering, TimeScales time_scales) noexcept {
    const StokesDirections medium(steering, time_scale::medium);
    const StokesDirections background(steering, time_scale::background);
    BandValues sides{};
    float side_total = least_sum;
    float incoherent = 0;
    float total = least_sum;
    float width = 0;
#pragma omp simd reduction(+ : side_total, incoherent, total, width)
    for (std::size_t band = first_band_above_rumble; band < single_bins; ++band) {
        sides[band] = std::sqrt(side_power(time_scales[time_scale::medium], band));
        side_total += sides[band];
        incoherent += sides[band] * (1 - background.coherence(band));
        const float amplitude =
            std::sqrt(std::max(time_scales[time_scale::medium].power[band], 0.F));
        total += amplitude;
        width += amplitude * (1 - medium.in_phase[band]);
    }

    // Rain is as incoherent, but has no pitch. Clean instruments have fewer partials than distorted
    // ones, and the network knows those. A room's sound comes with louder direct sound, so the
    // whole is never as wide.
    const float tonality =
        follow(tonality_, tonality_of(sides, first_band_above_rumble), rise_step_);
    const float possible = ramp(tonality, 0.07F, 0.1F) * ramp(tonality, 0.23F, 0.19F) *
                           ramp(incoherent / side_total, 0.64F, 0.72F);
    const float sure = possible * ramp(follow(width_, width / total, rise_step_), 0.8F, 0.9F);

    // A voice over the instruments narrows the whole, but leaves the rest of the evidence alone.
    if (sure > doubled_)
        return follow(doubled_, sure, rise_step_);
    return possible < doubled_ ? follow(doubled_, possible, fall_step_)
                               : follow(doubled_, sure, hold_step_);
}

} // namespace encircle
