#include "render/headphones/pose_follower.hpp"

#include "dsp/units.hpp"

#include <algorithm>

namespace encircle {
namespace {

/// Poses that are farther apart are no movement. It spans a webcam's frame, and a block of 2048.
constexpr double longest_pose_interval = 0.06;

/// A brisk turn reaches 300 degrees a second in a tenth of a second. A pose that would take more is
/// a jump, and is not carried on.
constexpr double most_acceleration = 3000;

constexpr double velocity_seconds = 0.015; // Some packets, against the unevenness of their times
constexpr double clock_seconds = 0.25;     // Many blocks

} // namespace

void PoseFollower::take(const TimedPose& next, double now) noexcept {
    const double interval = next.seconds - last_.seconds;
    const double lateness = now - next.seconds - clock_offset_;
    if (interval <= 0 || interval > longest_pose_interval ||
        std::abs(lateness) > longest_pose_interval) {
        velocity_ = {};
        clock_offset_ += lateness;
    } else {
        const Vector3 change = smoothing_step(interval, velocity_seconds) *
                               (1 / interval * turn_between(last_.pose, next.pose) - velocity_);
        const double most = most_acceleration * interval;
        velocity_ = velocity_ + most / std::max(change.length(), most) * change;
        clock_offset_ += smoothing_step(interval, clock_seconds) * lateness;
    }
    last_ = next;
}

Rotation PoseFollower::at(double now) const noexcept {
    const double ahead = now - clock_offset_ - last_.seconds;
    return ahead > longest_pose_interval ? last_.pose
                                         : Rotation::about(ahead * velocity_) * last_.pose;
}

} // namespace encircle
