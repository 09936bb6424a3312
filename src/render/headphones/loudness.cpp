#include "render/headphones/loudness.hpp"

#include "dsp/dynamics/k_weighting.hpp"
#include "render/headphones/pair_spectra.hpp"

#include <numeric>

namespace encircle {
namespace {

/// The power per hertz of pink noise through the K-weighting: a shelf of 4 dB, and a high pass.
double weight_at(double hertz, double rate) {
    if (hertz == 0 || hertz > highest_trusted_hertz(rate))
        return 0;
    static const Cascade k_weighting{k_weighting_shelf(), k_weighting_high_pass()};
    return norm(response_of(k_weighting, hertz, rate)) / hertz;
}

} // namespace

double loudness_matching_gain(const Layout& layout, std::span<const TapsPair> responses,
                              Programme programme, double rate) {
    const auto sounds = model_sounds(programme, layout);
    const Curve power = power_of(spectra_of(responses, design_size(responses, rate)), sounds);
    double fed = 0;
    for (const Gains& gains : sounds)
        fed = std::inner_product(gains.begin(), gains.end(), gains.begin(), fed);

    double before = 0;
    double after = 0;
    for (std::size_t bin = 0; bin < power.size(); ++bin) {
        const double weight = weight_at(hertz_of(bin, power.size(), rate), rate);
        before += weight * fed;
        after += weight * power[bin];
    }
    return after > 1e-12 * before ? std::sqrt(before / after) : 1;
}

} // namespace encircle
