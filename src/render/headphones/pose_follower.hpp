#pragma once

#include "space/rotation.hpp"

namespace encircle {

/// Makes an even movement of poses that come in steps: once for each packet, and no oftener than
/// the sound server's blocks. Smoothing them would add lag, so it carries the movement on from
/// the last pose instead. It belongs to the audio thread; `now` is the time of the sound.
class PoseFollower {
public:
    explicit PoseFollower(const Rotation& pose = {}) : last_{pose, -1} {}

    void take(const TimedPose& next, double now) noexcept;
    Rotation at(double now) const noexcept;
    const TimedPose& last() const { return last_; }

private:
    TimedPose last_;
    Vector3 velocity_;        ///< Degrees a second
    double clock_offset_ = 0; ///< By which `now` is ahead of a pose's time as it comes, on average
};

} // namespace encircle
