#include "upmix/spread/lift_kernels.hpp"

#include "upmix/covariance/eigen.hpp"

namespace encircle {
namespace {

// The second component is half of a diffuse field. A little of it stays, so that the pair's own
// ambience never narrows to a point.
constexpr float most_lifted = 0.85F;

/// The values of λ₂ / λ₁ between which lifting sets in.
struct RatioRange {
    float dry, diffuse;

    template <class B>
    B share_at(B ratio) const {
        return clamp((ratio - B(dry)) * B(1 / (diffuse - dry)), 0, 1);
    }
};

// A source that flies through a pair in a second stays under both lower ends. The reverberation of
// speech in a hall is mostly over the upper ones.
constexpr RatioRange lifted_in_a_bin{0.02F, 0.1F};
constexpr RatioRange lifted_in_a_band{0.01F, 0.04F};

/// The smoothed covariance lags a sound that begins or moves. A band of the newest frame does not,
/// so trust is lost at once, and comes back slowly. Bins count by their amplitude, or one strong
/// partial in a hall would pass for a dry source.
float follow_trust(const LiftJob& job, std::size_t first_bin) {
    const Batch zero(0.F);
    Covariance<Batch> band{zero, zero, zero, zero};
    Batch power = zero;
    for (std::size_t bin = first_bin; bin < first_bin + band_bins; bin += lanes) {
        const auto newest = covariance_of(load<Batch>(job.input, bin));
        const Batch weight = inverse_root(newest.power);
        band =
            combined(band, newest, [&](Batch total, Batch part) { return total + weight * part; });
        power += newest.power;
    }
    const Components<float> parts(
        {sum(band.power), sum(band.level), sum(band.in_phase), sum(band.quadrature)});
    const bool sounds = sum(power) > 2 * band_bins * tiny_power;
    const float target = sounds ? lifted_in_a_band.share_at(parts.ratio) : 0;
    float& trust = job.trust[first_bin / band_bins];
    trust = min(target, trust + job.trust_step * (target - trust));
    return trust;
}

// A dry source lies along the first eigenvector, so only the second component is lifted. The power
// holds if what stays of it is scaled by √(1 - gain²).
LiftedPowers lift(const LiftJob& job) {
    const Batch one(1.F);
    Batch lower(0.F);
    Batch upper(0.F);
    for (std::size_t band = 0; band < job.bins; band += band_bins) {
        const float trust = follow_trust(job, band);
        for (std::size_t bin = band; bin < band + band_bins; bin += lanes) {
            const auto input = load<Batch>(job.input, bin);
            const Components<Batch> parts(
                smooth(job.covariance, bin, covariance_of(input), Batch(job.covariance_step)));
            const auto second = input + Batch(-1.F) * parts.principal(input);
            const Batch share = load(job.upper_shares + bin);
            const Batch sure = Batch(trust * trust) * lifted_in_a_bin.share_at(parts.ratio);
            const Batch gain = sure * sqrt(Batch(most_lifted) * share);
            store(job.lifted, bin, gain * second);
            store(job.taken, bin, (one - sqrt(one - gain * gain)) * second);

            const Batch ambience = sure * sure * parts.second;
            upper += share * ambience;
            lower += (one - share) * ambience;
        }
    }
    return {sum(lower), sum(upper)};
}

} // namespace

template <Isa>
LiftKernels LiftKernels::compiled_for() {
    return {encircle::lift};
}
template LiftKernels LiftKernels::compiled_for<this_isa>();

} // namespace encircle
