#pragma once

#include "space/vbap.hpp"
#include "upmix/settings.hpp"

namespace encircle {

/// Where on a layout each position of a stereo mix belongs.
///
/// A position is (gL - gR) / (gL + gR) of a source's panning gains: -1 is hard right and 1 hard
/// left. By the tangent law it is proportional to the tangent of the source's angle, so VBAP's
/// weights are straight lines in it between one loudspeaker and the next. A few knots therefore
/// describe the whole panorama, and no bin needs trigonometry.
struct Panorama {
    Panorama(const Layout& layout, const UpmixSettings& settings);

    /// For positions spread evenly over a range of azimuths instead, such as ±90 degrees.
    static Panorama of_azimuths(const Layout& layout, double center, double reach);

    /// Real-time safe: `gains` has one place for each loudspeaker already. They get unit power.
    void gains_at(double position, Gains& gains) const noexcept;

    struct Knot {
        double position;
        Gains weights; ///< Not normalised.
    };
    std::vector<Knot> knots; ///< From -1 to 1.

    /// Unit-power gains for positions 1, -1 and 0.
    Gains left, right, middle;

private:
    Panorama() = default;
};

} // namespace encircle
