#pragma once

#include "space/channel.hpp"

#include <array>

namespace encircle {

/// What an engine played over some tens of milliseconds. All values are mean squares.
struct Reading {
    static constexpr std::size_t directions = 72;
    static constexpr double direction_step = 360.0 / directions;

    std::array<float, channel_count> outputs{}; ///< By channel
    std::array<float, channel_count> feeds{};   ///< By channel, of real or virtual loudspeakers
    std::array<float, directions> direct{};     ///< From straight ahead, in steps to the left

    Reading& operator+=(const Reading& other) {
        for (std::size_t channel = 0; channel < channel_count; ++channel) {
            outputs[channel] += other.outputs[channel];
            feeds[channel] += other.feeds[channel];
        }
        for (std::size_t direction = 0; direction < directions; ++direction)
            direct[direction] += other.direct[direction];
        return *this;
    }
};

} // namespace encircle
