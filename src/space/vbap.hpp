#pragma once

#include "space/layout.hpp"

namespace encircle {

/// One gain for each loudspeaker of a layout.
using Gains = std::vector<double>;

Gains with_unit_power(Gains gains);

/// Pulkki's vector base amplitude panning, round a ring of loudspeakers.
class Vbap {
public:
    explicit Vbap(const Layout& layout) : Vbap(layout, ring_of(layout)) {}
    Vbap(const Layout& layout, SpeakerList ring);

    /// The weights by which the enclosing pair's unit vectors sum to the source's.
    ///
    /// A pair that is nearly 180 degrees apart, or more, spans no such base. There the source
    /// stays on the nearer loudspeaker, and crosses over in the middle of the gap.
    /// Real-time safe: `weights` has one place for each loudspeaker already.
    void weigh(double azimuth, Gains& weights) const noexcept;

    /// The same at unit power.
    Gains gains(double azimuth) const;

private:
    std::size_t speakers_;
    SpeakerList ring_;
    std::vector<double> azimuths_;
};

} // namespace encircle
