#include "space/vbap.hpp"

#include "dsp/units.hpp"

#include <algorithm>
#include <numeric>

namespace encircle {
namespace {

constexpr double widest_base = 170;
constexpr double gap_crossing = 120;

double leftward(double from, double to) {
    return std::fmod(to - from + 720, 360);
}

} // namespace

Gains with_unit_power(Gains gains) {
    const double power = std::inner_product(gains.begin(), gains.end(), gains.begin(), 0.0);
    for (double& gain : gains)
        gain = gain * gain > 1e-18 * power ? gain / std::sqrt(power) : 0;
    return gains;
}

Vbap::Vbap(const Layout& layout, SpeakerList ring)
    : speakers_(layout.size()), ring_(std::move(ring)) {
    for (const std::size_t index : ring_)
        azimuths_.push_back(wrapped(layout[index].azimuth));
}

Gains Vbap::gains(double azimuth) const {
    Gains weights(speakers_);
    weigh(azimuth, weights);
    return with_unit_power(std::move(weights));
}

void Vbap::weigh(double azimuth, Gains& weights) const noexcept {
    std::fill(weights.begin(), weights.end(), 0);
    if (ring_.size() == 1)
        weights[ring_[0]] = 1;
    if (ring_.size() <= 1)
        return;

    azimuth = wrapped(azimuth);
    const auto above = std::upper_bound(azimuths_.begin(), azimuths_.end(), azimuth);
    const auto left = static_cast<std::size_t>(above - azimuths_.begin()) % ring_.size();
    const auto right = (left + ring_.size() - 1) % ring_.size();
    const double base = leftward(azimuths_[right], azimuths_[left]);
    const double offset = leftward(azimuths_[right], azimuth);
    if (base <= widest_base) {
        weights[ring_[left]] = std::sin(radians(offset)) / std::sin(radians(base));
        weights[ring_[right]] = std::sin(radians(base - offset)) / std::sin(radians(base));
    } else {
        const double crossed = std::clamp(0.5 + (offset - base / 2) / gap_crossing, 0.0, 1.0);
        weights[ring_[left]] = std::sin(crossed * pi / 2);
        weights[ring_[right]] = std::sin((1 - crossed) * pi / 2);
    }
}

} // namespace encircle
