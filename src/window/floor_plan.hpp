#pragma once

#include "window/answers.hpp"

#include <complex>

namespace encircle {

/// In pixels: x to the right and y down.
using Spot = std::complex<double>;

/// One step from the listener towards `azimuth`, with straight ahead at the top.
Spot heading(double azimuth);

/// Where the room's things lie on the screen. The listener is in the middle.
struct FloorPlan {
    FloorPlan() = default;
    FloorPlan(const Loudspeakers& speakers, int width, int height);

    /// One for each. Those above the ears are drawn nearer, and a subwoofer beside the loudspeaker
    /// that would hide it.
    std::vector<Spot> spots_of(const Loudspeakers& speakers) const;

    /// `speaker`, moved to `spot`, to the nearest degree and five centimetres.
    Loudspeaker placed_at(Loudspeaker speaker, Spot spot) const;

    double size_of(const Loudspeaker& speaker) const;

    /// A real one that only serves to play the virtual ones.
    bool is_behind_the_scenes(const Loudspeaker& speaker) const {
        return has_virtual && !speaker.is_virtual;
    }

    Spot centre;
    double radius = 1;   ///< Of the farthest loudspeaker
    double metre = 1;    ///< In pixels
    double farthest = 0; ///< The distance of the real ones, in metres; 0 if there are none
    bool has_virtual = false;
};

/// `moved`'s azimuth or, if another loudspeaker is in that place, the next free one in steps of
/// `step` degrees.
double free_azimuth(const Loudspeaker& moved, const Loudspeakers& all, double step);

} // namespace encircle
