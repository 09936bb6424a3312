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
    for (const Gains& gains : sounds) {
        for (std::size_t side = 0; side < 2; ++side) {
            Response sum(power.size());
            for (std::size_t feed = 0; feed < gains.size(); ++feed)
                for (std::size_t bin = 0; gains[feed] != 0 && bin < sum.size(); ++bin)
                    sum[bin] += gains[feed] * spectra[feed][side][bin];
            for (std::size_t bin = 0; bin < sum.size(); ++bin)
                power[bin] += norm(sum[bin]);
        }
    }
    return power;
}

} // namespace encircle
