#include "upmix/covariance_kernels.hpp"

#include "dsp/batch.hpp"

namespace encircle {
namespace {

constexpr float tiny_power = 1e-14F; // Under any signal; its square is still a normal number.
constexpr float tiny = tiny_power * tiny_power;

constexpr float neighbour_share = 0.13F; // of each bin beside it in a bin's covariance
constexpr float floor_headroom = 3;      // Ambience may exceed its floor by this power ratio.
constexpr float dry_ratio = 0.001F;      // Eigenvalue ratios under this are window leakage.
constexpr float mid_cut = 0.45F;         // A centred voice leaks only into the ambience's mid.
constexpr float least_front_power = 0.04F;
constexpr float full_focus_ratio = 0.12F; // Up to this ratio a source is wholly re-panned.
constexpr float doubled_power = 0.06F;    // What doubled instruments still send around

template <class B>
struct Covariance {
    B power, level, in_phase, quadrature;

    /// The squared difference of the eigenvalues.
    B polarised() const { return level * level + in_phase * in_phase + quadrature * quadrature; }
};

template <class B>
Covariance<B> load(const Stokes& from, std::size_t bin) {
    return {load<B>(from.power + bin), load<B>(from.level + bin), load<B>(from.in_phase + bin),
            load<B>(from.quadrature + bin)};
}

template <class B, class Combine>
Covariance<B> combined(const Covariance<B>& a, const Covariance<B>& b, Combine combine) {
    return {combine(a.power, b.power), combine(a.level, b.level), combine(a.in_phase, b.in_phase),
            combine(a.quadrature, b.quadrature)};
}

template <class B>
Covariance<B> smooth(const Stokes& state, std::size_t bin, const Covariance<B>& target, B step) {
    return {smooth(state.power + bin, target.power, step),
            smooth(state.level + bin, target.level, step),
            smooth(state.in_phase + bin, target.in_phase, step),
            smooth(state.quadrature + bin, target.quadrature, step)};
}

template <class B>
B with_neighbours(const float* bin) {
    return B(1 - 2 * neighbour_share) * load<B>(bin) +
           B(neighbour_share) * (load<B>(bin - 1) + load<B>(bin + 1));
}

template <class B>
void observe(const ObserveJob& shared) {
    const ObserveJob job = shared; // No store can alias a copy, so its fields stay in registers.
    for (std::size_t bin = 0; bin < job.bins; bin += lanes) {
        const auto left = load<B>(job.input.left, bin);
        const auto right = load<B>(job.input.right, bin);
        const auto cross = B(2.F) * (left * conj(right));
        store(job.frame.power + bin, norm(left) + norm(right) + B(tiny_power));
        store(job.frame.level + bin, norm(left) - norm(right));
        store(job.frame.in_phase + bin, cross.re);
        store(job.frame.quadrature + bin, cross.im);
    }
    for (std::size_t band = 0; band < job.bins / band_bins; ++band) {
        B power(0.F);
        B change(0.F);
        B level(0.F);
        B quadrature(0.F);
        for (std::size_t bin = band * band_bins; bin < (band + 1) * band_bins; bin += lanes) {
            const Covariance<B> now{with_neighbours<B>(job.frame.power + bin),
                                    with_neighbours<B>(job.frame.level + bin),
                                    with_neighbours<B>(job.frame.in_phase + bin),
                                    with_neighbours<B>(job.frame.quadrature + bin)};
            const auto fast = smooth(job.fast, bin, now, B(job.fast_step));
            const auto slow = smooth(job.slow, bin, now, B(job.slow_step));
            const auto apart = combined(fast, slow, [](B a, B b) { return a - b; });
            power += fast.power;
            change += root(apart.power * apart.power + apart.polarised());
            level += fast.power + slow.power;
            quadrature +=
                fast.power * (fast.quadrature * fast.quadrature / (fast.polarised() + B(tiny)));
        }
        job.sums.power[band] = sum(power);
        job.sums.change[band] = sum(change);
        job.sums.level[band] = sum(level);
        job.sums.quadrature[band] = sum(quadrature);
    }
}

template <class B>
Survey survey(const SurveyJob& job) {
    for (std::size_t bin = 0; bin < job.bins + max_lanes; bin += lanes)
        smooth(job.spectrum + bin, load<B>(job.fast.power + bin), B(job.step));

    B incoherent(0.F);
    B lasting(0.F);
    B peaks(0.F);
    B spectrum(0.F);
    B opposed(0.F);
    B quadrature(0.F);
    for (std::size_t bin = 0; bin < job.bins; bin += lanes) {
        const auto fast = load<B>(job.fast, bin);
        const auto slow = load<B>(job.slow, bin);
        const B second = max(fast.power - root(fast.polarised()), B(0.F));
        const B diffuseness = B(1.F) - root(slow.polarised()) / slow.power;
        incoherent += second;
        lasting += second * diffuseness;

        const float* here = job.spectrum + bin;
        const B beside = load<B>(here - 2) + load<B>(here + 2);
        peaks += diffuseness * abs(B(2.F) * load<B>(here) - beside);
        spectrum += diffuseness * (B(2.F) * load<B>(here) + beside);

        // Weighted by amplitude, not power, so that one loud partial does not decide.
        const B scale = inverse_root(fast.power);
        const B weight = scale * scale * scale;
        const B against = min(fast.in_phase, B(0.F));
        opposed += weight * against * against;
        quadrature += weight * fast.quadrature * fast.quadrature;
    }
    return {sum(incoherent), sum(lasting), sum(peaks),
            sum(spectrum),   sum(opposed), sum(quadrature)};
}

template <class B>
struct Pair {
    Complex<B> left, right;

    friend Pair operator+(Pair a, Pair b) { return {a.left + b.left, a.right + b.right}; }
    friend Pair operator*(B gain, Pair a) { return {gain * a.left, gain * a.right}; }
    friend B norm(Pair a) { return norm(a.left) + norm(a.right); }
};

template <class B>
Pair<B> load(const SplitPair& from, std::size_t bin) {
    return {load<B>(from.left, bin), load<B>(from.right, bin)};
}

template <class B>
void store(const SplitPair& to, std::size_t bin, Pair<B> value) {
    store(to.left, bin, value.left);
    store(to.right, bin, value.right);
}

/// A covariance's eigenvalues, and the projector on its principal eigenvector.
template <class B>
struct Components {
    explicit Components(const Covariance<B>& covariance) {
        const B polarised = covariance.polarised() + B(tiny);
        const B inverse = inverse_root(polarised);
        const B spread = polarised * inverse;
        second = B(0.5F) * max(covariance.power - spread, B(0.F));
        ratio = second / (B(0.5F) * (covariance.power + spread));
        left_share = B(0.5F) + B(0.5F) * inverse * covariance.level;
        cross = (B(0.5F) * inverse) * Complex<B>{covariance.in_phase, covariance.quadrature};
    }

    Pair<B> principal(Pair<B> x) const {
        return {left_share * x.left + cross * x.right,
                conj(cross) * x.left + (B(1.F) - left_share) * x.right};
    }

    B second; ///< λ₂
    B ratio;  ///< λ₂ / λ₁: 0 for one dry source, 1 for a diffuse field
    B left_share;
    Complex<B> cross;
};

/// Amplitude gains for the two components, and the share of their mid signal that is dropped.
template <class B>
struct Extraction {
    B first, second, cut;

    Pair<B> apply(Pair<B> x, Pair<B> principal) const {
        const Pair<B> taken = second * x + (first - second) * principal;
        const auto mid = (B(0.5F) * cut) * (taken.left + taken.right);
        return {taken.left - mid, taken.right - mid};
    }
};

template <class B>
void split_batch(const SplitJob& job, std::size_t band, std::size_t bin) {
    const B one(1.F);
    const B unsteadiness(job.unsteadiness[band]);
    const Components<B> found(
        combined(load<B>(job.slow, bin), load<B>(job.fast, bin),
                 [=](B slow, B fast) { return slow + unsteadiness * (fast - slow); }));
    const B ratio = found.ratio;

    // Overlapping sources raise λ₂ at once; a room takes time to.
    const B rising =
        select(found.second > load<B>(job.floor + bin), B(job.floor_rise), B(job.floor_fall));
    const B allowed = B(floor_headroom) * smooth(job.floor + bin, found.second, rising);
    const B trust = B(job.calm[band] * (1 - job.doubled * (1 - doubled_power))) *
                    min(allowed / (found.second + B(tiny)), one);

    // The Wiener estimate of the ambience is the second component plus `ratio` of the first. The
    // second is the cleaner, so it is raised to stand in for the ambience hidden in the first.
    const B deserved = B(job.room[band]) * ratio * ratio / (ratio + B(dry_ratio));
    const B second_power = trust * min(deserved, B(job.most_around)) / (ratio + B(tiny));
    const B second = root(second_power);
    const B opposed = B(job.matrix) * clamp(B(-6.F) * found.cross.re - B(1.4F), 0, 1) *
                      clamp(B(1.1F) - B(2.F) * ratio, 0, 1);
    const B first = max(ratio * second, opposed);
    const Extraction<B> around{first, second, B(mid_cut) * (one - opposed)};

    const B gain(job.ambience_gain);
    const B taken = gain + opposed * (one - gain);
    const auto earlier = load<B>(job.earlier_input, bin);
    store(job.around, bin, taken * around.apply(earlier, found.principal(earlier)));

    // The front keeps the rest of each component's power. The ambience control reaches it too.
    const auto input = load<B>(job.input, bin);
    const auto principal = found.principal(input);
    const B first_level = one + (gain - one) * trust * ratio;
    const B second_level = one + (gain - one) * trust;
    const B first_kept = first_level * root(one - first * first);
    const B second_kept = second_level * root(max(one - second_power, B(least_front_power)));
    const B level = one + (gain * gain - one) * trust * B(2.F) * ratio / (one + ratio);
    store(job.image.power + bin,
          level * norm(input) - taken * taken * norm(around.apply(input, principal)));

    // Only a clear source whose two sides are in phase is re-panned. One that is panned by time
    // stays on the front pair, where it keeps its cue and meets no comb filter.
    const B left = root(found.left_share);
    const B right = root(one - found.left_share);
    const B in_phase = max(one + B(2.F) * (found.cross.re - left * right), B(0.F));
    const B clear = clamp(B(1 + full_focus_ratio) - B(1 + 2 * job.doubled) * ratio, 0, 1);
    const B focus = first_kept * clear * in_phase;
    store(job.image.source, bin,
          (focus * left) * principal.left + (focus * right) * principal.right);
    store(job.image.position + bin, (left - right) / (left + right));
    store(job.image.rest, bin,
          second_kept * input + (first_kept - focus - second_kept) * principal);
}

template <class B>
void split(const SplitJob& shared) {
    const SplitJob job = shared;
    for (std::size_t bin = 0; bin < job.bins; bin += lanes)
        split_batch<B>(job, bin / band_bins, bin);
}

} // namespace

template <Isa>
CovarianceKernels CovarianceKernels::compiled_for() {
    return {encircle::observe<Batch>, encircle::survey<Batch>, encircle::split<Batch>};
}
template CovarianceKernels CovarianceKernels::compiled_for<this_isa>();

} // namespace encircle
