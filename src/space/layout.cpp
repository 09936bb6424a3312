#include "space/layout.hpp"

#include <algorithm>
#include <cmath>

namespace encircle {
namespace {

constexpr double ear_level_limit = 25; // degrees of elevation

} // namespace

bool Speaker::is_height() const {
    const bool named_top = encircle::is_height(channel);
    return !is_subwoofer() && (elevation >= ear_level_limit || (named_top && elevation > 0));
}

Speaker usual_speaker(Channel channel) {
    const Direction direction = usual_direction(channel).value_or(Direction{});
    return {channel, direction.azimuth, direction.elevation};
}

Layout usual_layout(const Channels& channels) {
    Layout layout;
    for (const Channel channel : channels) {
        Speaker& speaker = layout.emplace_back(usual_speaker(channel));
        if (const auto twin = surround_twin(channel); twin && !contains(channels, *twin))
            speaker.azimuth = std::copysign(110, speaker.azimuth);
    }
    return layout;
}

Channels channels_of(const Layout& layout) {
    Channels channels;
    for (const auto& speaker : layout)
        channels.push_back(speaker.channel);
    return channels;
}

Channels outputs_of(const Layout& layout) {
    Channels outputs;
    for (const auto& speaker : layout)
        outputs.push_back(speaker.output());
    return outputs;
}

std::optional<std::size_t> find_speaker(const Layout& layout, Channel channel) {
    for (std::size_t index = 0; index < layout.size(); ++index)
        if (layout[index].channel == channel)
            return index;
    return std::nullopt;
}

double wrapped(double azimuth) {
    const double turned = std::remainder(azimuth, 360);
    return turned == -180 ? 180 : turned;
}

SpeakerList ring_of(const Layout& layout) {
    SpeakerList candidates;
    for (std::size_t index = 0; index < layout.size(); ++index)
        if (!layout[index].is_subwoofer())
            candidates.push_back(index);
    const auto off_level = [&](std::size_t index) {
        return layout[index].is_height() || layout[index].elevation <= -ear_level_limit;
    };
    if (!std::all_of(candidates.begin(), candidates.end(), off_level))
        std::erase_if(candidates, off_level);
    std::stable_sort(candidates.begin(), candidates.end(), [&](std::size_t a, std::size_t b) {
        return std::abs(layout[a].elevation) < std::abs(layout[b].elevation);
    });

    SpeakerList ring;
    for (const std::size_t index : candidates)
        if (std::none_of(ring.begin(), ring.end(), [&](std::size_t taken) {
                return std::abs(wrapped(layout[taken].azimuth - layout[index].azimuth)) < 0.5;
            }))
            ring.push_back(index);
    std::sort(ring.begin(), ring.end(), [&](std::size_t a, std::size_t b) {
        return wrapped(layout[a].azimuth) < wrapped(layout[b].azimuth);
    });
    return ring;
}

Edges front_edges(const Layout& layout) {
    const auto edge = [&, ring = ring_of(layout)](double side) {
        std::optional<double> best;
        for (const std::size_t index : ring) {
            const double outward = side * wrapped(layout[index].azimuth);
            const bool is_centre = layout[index].channel == Channel::FC;
            if (!is_centre && outward >= 2 && outward <= 60 &&
                (!best || std::abs(outward - 30) < std::abs(*best - 30)))
                best = outward;
        }
        return side * best.value_or(30);
    };
    return {edge(1), edge(-1)};
}

} // namespace encircle
