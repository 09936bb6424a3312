#include "upmix/panorama.hpp"

#include "dsp/units.hpp"

#include <algorithm>
#include <set>

namespace encircle {
namespace {

constexpr double stereo_angle = 30;

/// VBAP that blends between using the centre loudspeaker and leaving a phantom in its place.
class CentredVbap {
public:
    CentredVbap(const Layout& layout, double center)
        : with_(layout), without_(layout, ring_without_centre(layout)), center_(center) {}

    Gains weights(double azimuth, double length) const {
        Gains weights = with_.weights(azimuth);
        const Gains phantom = without_.weights(azimuth);
        for (std::size_t index = 0; index < weights.size(); ++index)
            weights[index] = length * std::lerp(phantom[index], weights[index], center_);
        return weights;
    }

private:
    static SpeakerList ring_without_centre(const Layout& layout) {
        SpeakerList ring = ring_of(layout);
        if (ring.size() >= 3)
            std::erase_if(ring, [&](std::size_t index) {
                return layout[index].channel == Channel::FC ||
                       std::abs(wrapped(layout[index].azimuth)) < 2;
            });
        return ring.empty() ? ring_of(layout) : ring;
    }

    Vbap with_, without_;
    double center_;
};

/// Where knots belong, as signed fractions of the way to the edges: on each loudspeaker, and
/// never more than 30 degrees apart.
std::set<double> knot_fractions(const Layout& layout, Edges edges) {
    std::set<double> fractions{-1, 0, 1};
    const auto add = [&](double azimuth) {
        if (azimuth > edges.right && azimuth < edges.left && azimuth != 0)
            fractions.insert(azimuth / (azimuth > 0 ? edges.left : -edges.right));
    };
    for (const std::size_t index : ring_of(layout))
        add(std::round(wrapped(layout[index].azimuth) * 100) / 100);
    for (int azimuth = -150; azimuth <= 150; azimuth += 30)
        add(azimuth);
    return fractions;
}

void name_places(Panorama& panorama, const CentredVbap& vbap) {
    panorama.left = with_unit_power(panorama.knots.back().weights);
    panorama.right = with_unit_power(panorama.knots.front().weights);
    panorama.middle = with_unit_power(vbap.weights(0, 1));
}

} // namespace

Panorama::Panorama(const Layout& layout, const UpmixSettings& settings) {
    const Edges edges =
        settings.width ? Edges{*settings.width, -*settings.width} : front_edges(layout);
    const CentredVbap vbap(layout, settings.center);
    for (const double fraction : knot_fractions(layout, edges)) {
        const double in_stereo = radians(fraction * stereo_angle);
        const double azimuth = fraction * (fraction > 0 ? edges.left : -edges.right);
        knots.push_back({std::tan(in_stereo) / std::tan(radians(stereo_angle)),
                         vbap.weights(azimuth, 1 / std::cos(in_stereo))});
    }
    name_places(*this, vbap);
}

void Panorama::gains_at(double position, Gains& gains) const noexcept {
    const auto above = std::find_if(knots.begin() + 1, knots.end() - 1,
                                    [&](const Knot& knot) { return knot.position >= position; });
    const auto below = above - 1;
    const double way = (position - below->position) / (above->position - below->position);
    double power = 0;
    for (std::size_t speaker = 0; speaker < gains.size(); ++speaker) {
        gains[speaker] = (1 - way) * below->weights[speaker] + way * above->weights[speaker];
        power += gains[speaker] * gains[speaker];
    }
    const double scale = 1 / std::sqrt(power);
    for (double& gain : gains)
        gain *= scale;
}

Panorama Panorama::of_azimuths(const Layout& layout, double center, double reach) {
    const CentredVbap vbap(layout, center);
    Panorama panorama;
    for (const double fraction : knot_fractions(layout, {reach, -reach}))
        panorama.knots.push_back({fraction, vbap.weights(fraction * reach, 1)});
    name_places(panorama, vbap);
    return panorama;
}

} // namespace encircle
