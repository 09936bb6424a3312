#include "dsp/spectra/real_fft.hpp"

#include "base/assert.hpp"
#include "dsp/units.hpp"

#include <complex>

namespace encircle {
namespace {

std::complex<double> root_of_unity(std::size_t power, std::size_t order) {
    return std::polar(1.0, -2 * pi * static_cast<double>(power) / static_cast<double>(order));
}

/// Appends the real parts of `value(lane)` for a batch, and then the imaginary parts.
template <class Value>
void append_batch(Samples& table, std::size_t lanes, Value value) {
    table.resize(table.size() + 2 * lanes);
    float* batch = &table[table.size() - 2 * lanes];
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const std::complex<float> rounded(value(lane));
        batch[lane] = rounded.real();
        batch[lanes + lane] = rounded.imag();
    }
}

} // namespace

RealFft::RealFft(std::size_t size, Isa isa)
    : kernels_(kernels_for<RealKernels>(isa)), work_(2, size + 2 * max_lanes) {
    ENCIRCLE_ASSERT(size % granule == 0 && size >= 2 * granule);
    const std::size_t lanes = kernels_.lanes;
    const std::size_t points = size / 2;
    std::size_t run = 1;
    for (std::size_t radix = 4; run * radix < points;
         radix = kernels_.radix_at(points, run *= radix))
        for (std::size_t first = 0; first < points / radix; first += std::max(run, lanes))
            for (std::size_t output = 1; output < radix; ++output)
                append_batch(twiddles_, run < lanes ? lanes : 1, [&](std::size_t lane) {
                    return root_of_unity(output * ((first + lane) / run * run), points);
                });
    for (std::size_t power = 0; power < points / run; ++power)
        append_batch(last_pass_, 1,
                     [&](std::size_t) { return root_of_unity(power, points / run); });
    for (std::size_t bin = 0; bin < points / 2; bin += lanes)
        append_batch(halving_, lanes, [&](std::size_t lane) {
            return std::complex(0.0, -0.5) * root_of_unity(bin + lane, size);
        });
    tables_ = {points, twiddles_.data(), last_pass_.data(), halving_.data(), work_[0], work_[1]};
}

} // namespace encircle
