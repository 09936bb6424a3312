#pragma once

#include "base/handle.hpp"

#include <soxr.h>

#include <span>
#include <vector>

namespace encircle {

/// Converts the rate of interleaved samples block by block, without shifting them in time.
class StreamResampler {
public:
    StreamResampler(int from_rate, int to_rate, std::size_t channels);

    // What these return lasts until the next call.
    std::span<float> process(std::span<const float> samples);
    std::span<float> finish();

private:
    std::span<float> convert(const float* samples, std::size_t frames);

    double ratio_;
    std::size_t channels_;
    Handle<struct soxr, soxr_delete> soxr_;
    std::vector<float> output_;
};

} // namespace encircle
