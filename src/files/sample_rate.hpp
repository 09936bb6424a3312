#pragma once

#include "base/error.hpp"
#include "engine/engine.hpp"

namespace encircle {

/// Throws an Error that names the file unless the engine runs at `rate`.
inline double checked_rate(const std::string& file, int rate) {
    if (rate < min_rate || rate > max_rate)
        throw Error("{}: its sample rate of {} Hz is outside the range of {} to {} Hz", file, rate,
                    min_rate, max_rate);
    return rate;
}

} // namespace encircle
