// Directions and rotations in three dimensions. All of it is real-time safe.
#pragma once

#include "space/channel.hpp"

#include <cmath>

namespace encircle {

/// To the front, to the left and upward.
struct Vector3 {
    double x = 0, y = 0, z = 0;

    bool operator==(const Vector3&) const = default;
    friend Vector3 operator+(Vector3 a, Vector3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Vector3 operator*(double k, Vector3 a) { return {k * a.x, k * a.y, k * a.z}; }
    friend double dot(Vector3 a, Vector3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
    friend Vector3 cross(Vector3 a, Vector3 b) {
        return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    }
    double length() const { return std::sqrt(dot(*this, *this)); }
};

Vector3 unit_vector(Direction direction);

/// Degrees. A head turns to the left by `yaw`, then looks up by `pitch`, and then leans toward its
/// right shoulder by `roll`.
struct HeadAngles {
    double yaw = 0, pitch = 0, roll = 0;

    bool operator==(const HeadAngles&) const = default;
};

/// A unit quaternion. As a head's pose, it takes the head's own axes to the room's.
struct Rotation {
    double w = 1;
    Vector3 v = {};

    static Rotation from(HeadAngles angles);

    /// About `turn`, anticlockwise, by its length in degrees.
    static Rotation about(Vector3 turn);

    // The inverses of those two
    HeadAngles angles() const;
    Vector3 turn() const;

    Rotation inverse() const { return {w, -1 * v}; }
    Vector3 operator()(Vector3 point) const {
        return point + 2 * cross(v, cross(v, point) + w * point);
    }

    /// `b`, and then `a`.
    friend Rotation operator*(const Rotation& a, const Rotation& b) {
        return {a.w * b.w - dot(a.v, b.v), a.w * b.v + b.w * a.v + cross(a.v, b.v)};
    }
    bool operator==(const Rotation&) const = default;
};

/// The shortest turn that takes `from` to `to`, in the room's axes.
inline Vector3 turn_between(const Rotation& from, const Rotation& to) {
    return (to * from.inverse()).turn();
}

/// `share` of that way.
inline Rotation part_way(const Rotation& from, const Rotation& to, double share) {
    return Rotation::about(share * turn_between(from, to)) * from;
}

/// Where a head was, and when. Only differences of `seconds` count, so any steady clock will do.
struct TimedPose {
    Rotation pose;
    double seconds = 0;

    bool operator==(const TimedPose&) const = default;
};

} // namespace encircle
