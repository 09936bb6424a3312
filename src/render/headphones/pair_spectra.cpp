#include "render/headphones/pair_spectra.hpp"

#include "dsp/units.hpp"

#include <bit>

namespace encircle {

std::size_t design_size(std::span<const TapsPair> pairs, double rate) {
    constexpr double ringing_seconds = 0.06; // It resolves a third of an octave at 70 Hz.
    std::size_t longest = 0;
    for (const TapsPair& pair : pairs)
        longest = std::max(longest, pair.size());
    return std::bit_ceil(longest + frames_in(ringing_seconds, rate));
}

std::vector<PairSpectrum> spectra_of(std::span<const TapsPair> pairs, std::size_t size) {
    std::vector<PairSpectrum> spectra;
    for (const auto& [left, right] : pairs)
        spectra.push_back({spectrum_of(left, size), spectrum_of(right, size)});
    return spectra;
}

Curve power_of(std::span<const PairSpectrum> spectra, std::span<const Gains> sounds) {
    Curve power(spectra.front()[0].size());
    std::vector<std::pair<double, const std::complex<double>*>> parts;
    for (const Gains& gains : sounds) {
        for (std::size_t side = 0; side < 2; ++side) {
            parts.clear();
            for (std::size_t feed = 0; feed < gains.size(); ++feed)
                if (gains[feed] != 0)
                    parts.emplace_back(gains[feed], spectra[feed][side].data());
            for (std::size_t bin = 0; bin < power.size(); ++bin) {
                std::complex<double> sum;
                for (const auto& [gain, spectrum] : parts)
                    sum += gain * spectrum[bin];
                power[bin] += norm(sum);
            }
        }
    }
    return power;
}

} // namespace encircle
