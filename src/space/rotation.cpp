#include "space/rotation.hpp"

#include "dsp/units.hpp"

#include <algorithm>

namespace encircle {

Vector3 unit_vector(Direction direction) {
    const double azimuth = radians(direction.azimuth);
    const double elevation = radians(direction.elevation);
    return {std::cos(azimuth) * std::cos(elevation), std::sin(azimuth) * std::cos(elevation),
            std::sin(elevation)};
}

Rotation Rotation::from(HeadAngles angles) {
    return about({0, 0, angles.yaw}) * about({0, -angles.pitch, 0}) * about({angles.roll, 0, 0});
}

Rotation Rotation::about(Vector3 turn) {
    const double angle = turn.length();
    if (angle == 0)
        return {};
    return {std::cos(radians(angle) / 2), std::sin(radians(angle) / 2) / angle * turn};
}

HeadAngles Rotation::angles() const {
    const Vector3 nose = (*this)({1, 0, 0});
    const Vector3 left = (*this)({0, 1, 0});
    const double pitch = degrees(std::asin(std::clamp(nose.z, -1.0, 1.0)));
    if (std::hypot(nose.x, nose.y) < 1e-6) // Straight up or down, yaw and roll are one turn.
        return {degrees(std::atan2(-left.x, left.y)), pitch, 0};
    return {degrees(std::atan2(nose.y, nose.x)), pitch,
            degrees(std::atan2(left.z, (*this)({0, 0, 1}).z))};
}

Vector3 Rotation::turn() const {
    const double sine = v.length();
    if (sine == 0)
        return {};
    return std::copysign(2 * degrees(std::atan2(sine, std::abs(w))), w) / sine * v;
}

} // namespace encircle
