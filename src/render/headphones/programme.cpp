#include "render/headphones/programme.hpp"

#include "dsp/units.hpp"

namespace encircle {
namespace {

constexpr int instruments = 8; // Twice as many move the loudness by under 0.02 dB.

Gains in_feeds(const Layout& layout, std::initializer_list<std::pair<Channel, double>> gains) {
    Gains feeds(layout.size());
    for (const auto& [channel, gain] : gains)
        if (const auto feed = find_speaker(layout, channel))
            feeds[*feed] = gain;
    return feeds;
}

/// A sound at `position`, from -1 on the right to 1 on the left, panned with constant power.
Gains on_stage(double position, double gain, Programme programme, const Layout& layout) {
    using enum Channel;
    if (programme != Programme::stereo && programme != Programme::matrixed &&
        find_speaker(layout, FC)) {
        const double angle = pi / 2 * std::abs(position);
        return in_feeds(layout, {{FC, gain * std::cos(angle)},
                                 {position > 0 ? FL : FR, gain * std::sin(angle)}});
    }
    const double left = gain * std::sin(pi / 4 * (1 + position));
    const double right = gain * std::cos(pi / 4 * (1 + position));
    if (programme != Programme::matrixed)
        return in_feeds(layout, {{FL, left}, {FR, right}});
    // Bai and Shih's equations 1 and 2, with the surround shared by two loudspeakers
    return in_feeds(layout, {{FL, left},
                             {FR, right},
                             {FC, sqrt_half * (left + right)},
                             {RL, (left - right) / 2},
                             {RR, (right - left) / 2}});
}

} // namespace

std::vector<Gains> model_sounds(Programme programme, const Layout& layout) {
    std::vector<Gains> sounds{on_stage(0, std::numbers::sqrt2, programme, layout)};
    for (int index = 0; index < instruments; ++index)
        sounds.push_back(on_stage((2 * index + 1.0) / instruments - 1, 1 / std::sqrt(instruments),
                                  programme, layout));
    if (programme == Programme::matrixed) { // A matrix cannot tell diffuse sound from the rest.
        for (const double side : {1, -1})
            sounds.push_back(on_stage(side, sqrt_half, programme, layout));
        // Its centre passes 100 Hz to 4 kHz, which is half of the loudness of pink noise.
        const std::size_t centre = find_speaker(layout, Channel::FC).value();
        for (Gains gains : std::vector(sounds)) {
            gains[centre] = 0;
            sounds.push_back(std::move(gains));
        }
        return sounds;
    }
    // Heights are mostly silent, and their being there must not change how 5.1 and 7.1 sound.
    Channels around = channels_of(layout);
    std::erase_if(around, is_height);
    for (const Channel channel : around)
        sounds.push_back(
            in_feeds(layout, {{channel, 1 / std::sqrt(static_cast<double>(around.size()))}}));
    return sounds;
}

} // namespace encircle
