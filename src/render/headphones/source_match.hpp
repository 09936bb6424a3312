#pragma once

#include "hrtf/interpolated_head.hpp"

namespace encircle {

/// The filter, or colour, that brings a turning head's response to a direction nearest to a wanted
/// one, in tone and in time. `delay` is what all of a design's colours are made later by.
class SourceMatch {
public:
    struct Plan {
        const InterpolatedHead& head;
        double rate;
        std::size_t size;   ///< Of a transform that holds the wanted response
        std::size_t length; ///< Of the colour
    };

    /// Sounds that play together comb by their difference in time. That is kept to `partner`, if
    /// it is not null. It was made with the same plan.
    SourceMatch(const TapsPair& wanted, Direction direction, const Plan& plan,
                const SourceMatch* partner = nullptr);

    /// The least `delay` with which it is causal.
    std::size_t lateness() const { return static_cast<std::size_t>(std::max(-start_, 0L)); }

    Direction direction() const { return direction_; }
    Taps colour(std::size_t delay) const;
    TapsPair heard(std::size_t delay) const;

    /// A room adds up a little differently with it than with the measured response. This gives the
    /// two together the tone of `wanted`.
    void match_with_room(const TapsPair& wanted, const TapsPair& room, std::size_t delay);

private:
    Direction direction_;
    TapsPair head_;
    double rate_;
    long start_ = 0;
    Taps colour_;
    Response unmatched_phase_; ///< What the measurement has beyond minimum phase and a delay
};

} // namespace encircle
