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

constexpr std::size_t first_cell_above_rumble = 6; // at 140 Hz

} // namespace

DoublingDetector::DoublingDetector(double interval)
    : rise_step_(smoothing_step(interval, doubling_rise_seconds)),
      fall_step_(smoothing_step(interval, doubling_fall_seconds)),
      hold_step_(smoothing_step(interval, doubling_hold_seconds)) {}

float DoublingDetector::update(const Steering& steering, Views views) noexcept {
    const Directions medium(steering, view::medium);
    const Directions background(steering, view::background);
    Cells sides{};
    float side_total = least_sum;
    float incoherent = 0;
    float total = least_sum;
    float width = 0;
    for (std::size_t cell = first_cell_above_rumble; cell < single_bins; ++cell) {
        sides[cell] = std::sqrt(side_power(views[view::medium], cell));
        side_total += sides[cell];
        incoherent += sides[cell] * (1 - background.coherence(cell));
        const float amplitude = std::sqrt(std::max(views[view::medium].power[cell], 0.F));
        total += amplitude;
        width += amplitude * (1 - medium.in_phase[cell]);
    }

    // Rain is as incoherent, but has no pitch. Clean instruments have fewer partials than distorted
    // ones, and the network knows those. A room's sound comes with louder direct sound, so the
    // whole is never as wide.
    const float tonality =
        follow(tonality_, tonality_of(sides, first_cell_above_rumble), rise_step_);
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
