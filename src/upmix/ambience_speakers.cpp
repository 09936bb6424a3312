#include "upmix/ambience_speakers.hpp"

#include <algorithm>
#include <cmath>

namespace encircle {
namespace {

/// A side's own loudspeakers and those in the middle share it; with none of those, all do.
void share_side(AmbienceSpeakers::Layer& layer, const Layout& layout, std::size_t side) {
    const auto power_of = [&](const AmbienceSpeakers::Member& member) {
        const Speaker& speaker = layout[member.speaker];
        const double outward = wrapped(speaker.azimuth) * (side == 0 ? 1 : -1);
        if (std::abs(outward) < 5 || std::abs(outward) > 175 || std::abs(speaker.elevation) > 85)
            return 0.5;
        return outward > 0 ? 1.0 : 0.0;
    };
    double total = 0;
    for (const auto& member : layer)
        total += power_of(member);
    for (auto& member : layer)
        member.gains.at(side) =
            std::sqrt(total > 0 ? power_of(member) / total : 1 / static_cast<double>(layer.size()));
}

} // namespace

AmbienceSpeakers::AmbienceSpeakers(const Layout& layout) {
    const SpeakerList ring = ring_of(layout);
    const Edges edges = front_edges(layout);
    for (std::size_t index = 0; index < layout.size(); ++index) {
        const bool in_ring = std::find(ring.begin(), ring.end(), index) != ring.end();
        const double azimuth = wrapped(layout[index].azimuth);
        const bool in_front = in_ring && azimuth <= edges.left && azimuth >= edges.right;
        if (layout[index].is_subwoofer() || in_front || (in_ring && ring.size() <= 2))
            continue;
        (layout[index].is_height() && !in_ring ? above : around).push_back({index, {}});
    }
    for (Layer* layer : {&around, &above})
        for (std::size_t side = 0; side < 2; ++side)
            share_side(*layer, layout, side);
}

bool AmbienceSpeakers::mix_sides() const {
    const auto has_both = [](const Member& member) {
        return member.gains[0] * member.gains[1] > 0;
    };
    return std::ranges::any_of(around, has_both) || std::ranges::any_of(above, has_both);
}

} // namespace encircle
