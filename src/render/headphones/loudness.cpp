#include "render/headphones/loudness.hpp"

#include "dsp/dynamics/k_weighting.hpp"
#include "render/headphones/pair_spectra.hpp"

#include <numeric>

namespace encircle {

double loudness_matching_gain(const Layout& layout, std::span<const TapsPair> responses,
                              Programme programme, double rate) {
    const auto sounds = model_sounds(programme, layout);
    const Curve power = power_of(spectra_of(responses, design_size(responses, rate)), sounds);
    double fed = 0;
    for (const Gains& gains : sounds)
        fed = std::inner_product(gains.begin(), gains.end(), gains.begin(), fed);

    // The power per hertz of pink noise through the K-weighting: a shelf of 4 dB, and a high pass.
    const Response k_weighting =
        response_in_bins({k_weighting_shelf(), k_weighting_high_pass()}, power.size(), rate);
    double before = 0;
    double after = 0;
    for (std::size_t bin = 1; bin < power.size(); ++bin) {
        const double hertz = hertz_of(bin, power.size(), rate);
        const double weight =
            hertz > highest_trusted_hertz(rate) ? 0 : norm(k_weighting[bin]) / hertz;
        before += weight * fed;
        after += weight * power[bin];
    }
    return after > 1e-12 * before ? std::sqrt(before / after) : 1;
}

} // namespace encircle
