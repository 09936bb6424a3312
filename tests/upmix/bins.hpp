// Random spectra for the tests of kernels, read in double precision.
#pragma once

#include "support/testing.hpp"

namespace encircle {

using Bin = std::complex<double>;

constexpr std::size_t test_bins = 64;

inline Spectra random_spectra(std::size_t count, std::uint64_t seed) {
    Spectra spectra(count, test_bins);
    for (std::size_t index = 0; index < count; ++index)
        for (float* part : {spectra[index].re, spectra[index].im})
            std::copy_n((30 * white_noise(++seed, test_bins)).data(), test_bins, part);
    return spectra;
}

inline Bin bin_of(Split spectrum, std::size_t bin) {
    return {spectrum.re[bin], spectrum.im[bin]};
}

inline testing::AssertionResult is_near(Bin got, Bin wanted, double tolerance = 2e-5) {
    return std::abs(got - wanted) <= tolerance * (1 + std::abs(wanted))
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << got << " is not " << wanted;
}

} // namespace encircle
