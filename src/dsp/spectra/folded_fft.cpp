#include "dsp/spectra/folded_fft.hpp"

#include "dsp/units.hpp"

namespace encircle {

FoldedFft::FoldedFft(std::size_t size, Isa isa)
    : kernels_(kernels_for<FoldedKernels>(isa)), roots_(2, size / 2 + max_lanes),
      frequencies_(size / 2) {
    // Node n stands for x^length - exp(j angles[n]), and its factors are the nodes 2n and 2n + 1.
    std::vector<double> angles(size, pi / 2);
    for (std::size_t node = 1; node < bins(); ++node) {
        const double angle = angles[2 * node] = angles[node] / 2;
        angles[2 * node + 1] = angle + pi;
        roots_[0][node] = static_cast<float>(std::cos(angle));
        roots_[1][node] = static_cast<float>(std::sin(angle));
    }
    const std::size_t lanes = kernels_.lanes;
    for (std::size_t bin = 0; bin < bins(); ++bin) {
        const std::size_t pair = bin / (2 * lanes);
        const std::size_t leaf = 2 * (pair * lanes + bin % lanes) + bin / lanes % 2;
        frequencies_[bin] = static_cast<float>(-std::remainder(angles[bins() + leaf], 2 * pi));
    }
}

void FoldedFft::spectrum_of(std::span<const float> taps, Split spectrum, float gain) const {
    Samples padded(size());
    std::ranges::transform(taps, padded.begin(), [gain](float tap) { return gain * tap; });
    forward(padded.data(), spectrum);
}

} // namespace encircle
