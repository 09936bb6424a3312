#pragma once

#include <cmath>
#include <cstddef>
#include <numbers>

namespace encircle {

constexpr double pi = std::numbers::pi;
constexpr double sqrt_half = std::numbers::sqrt2 / 2;
constexpr double speed_of_sound = 343; // metres a second

constexpr double radians(double degrees) {
    return degrees * pi / 180;
}

constexpr double degrees(double radians) {
    return radians * 180 / pi;
}

inline double gain_from_db(double decibels) {
    return std::pow(10.0, decibels / 20);
}

inline std::size_t frames_in(double seconds, double rate) {
    return static_cast<std::size_t>(std::lround(seconds * rate));
}

/// The step of a one-pole smoother with `time_constant` that is updated every `interval` seconds.
inline float smoothing_step(double interval, double time_constant) {
    return static_cast<float>(-std::expm1(-interval / time_constant));
}

} // namespace encircle
