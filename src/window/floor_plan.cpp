#include "window/floor_plan.hpp"

#include "dsp/units.hpp"

#include <algorithm>

namespace encircle {
namespace {

constexpr double real_share_among_virtual = 0.55; // of the radius

double foreshortening(const Loudspeaker& speaker) {
    return std::max(0.15, 1 - std::abs(speaker.elevation) / 90);
}

double degrees_apart(double one, double other) {
    return std::abs(std::remainder(one - other, 360));
}

} // namespace

Spot heading(double azimuth) {
    return {-std::sin(radians(azimuth)), -std::cos(radians(azimuth))};
}

FloorPlan::FloorPlan(const Loudspeakers& speakers, int width, int height)
    : centre(width / 2.0, height / 2.0), radius(0.4 * std::min(width, height)) {

    for (const auto& speaker : speakers) {
        has_virtual |= speaker.is_virtual;
        if (!speaker.is_virtual)
            farthest = std::max(farthest, speaker.distance);
    }
    if (farthest > 0)
        metre = radius / farthest * (has_virtual ? real_share_among_virtual : 1);
}

std::vector<Spot> FloorPlan::spots_of(const Loudspeakers& speakers) const {
    const auto spot_of = [&](const Loudspeaker& speaker, double turn) {
        const double away = speaker.is_virtual ? radius : metre * speaker.distance;
        return centre + away * foreshortening(speaker) * heading(speaker.azimuth + turn);
    };
    std::vector<Spot> spots;
    for (const auto& speaker : speakers)
        spots.push_back(spot_of(speaker, 0));
    for (std::size_t index = 0; index < speakers.size(); ++index) {
        const auto hides_it = [&](const Spot& other) {
            return &other != &spots[index] &&
                   std::abs(other - spots[index]) < 0.9 * size_of(speakers[index]);
        };
        for (int turn = 15;
             speakers[index].subwoofer && turn < 360 && std::ranges::any_of(spots, hides_it);
             turn += 15)
            spots[index] = spot_of(speakers[index], -turn);
    }
    return spots;
}

Loudspeaker FloorPlan::placed_at(Loudspeaker speaker, Spot spot) const {
    const Spot way = spot - centre;
    speaker.azimuth = std::round(degrees(std::atan2(-way.real(), -way.imag())));
    speaker.distance = std::round(20 * std::abs(way) / metre / foreshortening(speaker)) / 20;
    return speaker;
}

double FloorPlan::size_of(const Loudspeaker& speaker) const {
    return std::clamp(0.19 * radius, 28.0, 46.0) * (is_behind_the_scenes(speaker) ? 0.8 : 1);
}

double free_azimuth(const Loudspeaker& moved, const Loudspeakers& all, double step) {
    double azimuth = moved.azimuth;
    const auto is_there = [&](const Loudspeaker& other) {
        return !moved.subwoofer && !other.subwoofer && !other.is_virtual && other.enabled &&
               other.channel != moved.channel && std::abs(other.elevation - moved.elevation) < 2 &&
               degrees_apart(other.azimuth, azimuth) < 2;
    };
    for (int tries = 0; tries < 180 && std::ranges::any_of(all, is_there); ++tries)
        azimuth += step;
    return std::remainder(azimuth, 360);
}

} // namespace encircle
