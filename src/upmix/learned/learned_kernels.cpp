#include "upmix/learned/learned_kernels.hpp"

#include "upmix/covariance/eigen.hpp"
#include "upmix/network/cell_batches.hpp"

namespace encircle {
namespace {

// The network sends DIFFUSE_SHARE of a diffuse field around; see tools/training/losses.py. This
// brings that to nearly a half, since such a field is as loud from behind as from the front.
constexpr float around_gain = 1.07F;
constexpr float diffuse_share = 0.42F * around_gain * around_gain;

// Doubled instruments look diffuse. This leaves as little of them behind as `covariance` does,
// which sends 2 dB less of a diffuse field there.
constexpr float doubled_gain = 0.19F;

// The front loses only this much of what the surroundings take beyond an even share. If it lost
// all, what stayed would be nearer to mono, and music at the ears narrower than in plain stereo.
constexpr float front_narrowing = 0.45F;

constexpr float root_two = 1.41421356F;

namespace filter_plane {
enum : std::size_t { around = 0, front = 4, centre = 8, share = 11, left, right, position, count };
static_assert(count == LearnedJob::filter_planes);
} // namespace filter_plane

/// The Hermitian 2x2 filter gain I + lean·σ, for the Pauli matrices σ. It passes gain + |lean| of
/// sound from the direction of `lean`, and gain - |lean| of sound from the opposite one.
template <class B>
struct PairFilter {
    B gain;
    Direction<B> lean;

    static PairFilter with_gains(Direction<B> axis, B along, B across) {
        return {B(0.5F) * (along + across), (B(0.5F) * (along - across)) * axis};
    }

    PairFilter toward(const PairFilter& other, B way) const {
        return {gain + way * (other.gain - gain), (B(1.F) - way) * lean + way * other.lean};
    }

    void store_in(float* const* to, std::size_t cell) const {
        store(to[0] + cell, gain + lean.level);
        store(to[1] + cell, gain - lean.level);
        store(to[2] + cell, lean.in_phase);
        store(to[3] + cell, lean.quadrature);
    }

    /// Filters `x` by what `store_in` left in `from`.
    template <class Of>
    static Pair<B> apply(const float* const* from, Of of, Pair<B> x) {
        const Complex<B> cross{of(from[2]), of(from[3])};
        return {of(from[0]) * x.left + cross * x.right,
                conj(cross) * x.left + of(from[1]) * x.right};
    }
};

/// The sound that dominates a cell.
template <class B>
struct Principal {
    Principal(const Steering& steering, std::size_t cell) {
        const auto fast = direction_of<B>(steering, view::fast, cell);
        const B scale = inverse_root(norm(fast) + B(tiny_power));
        const B coherence = min(norm(fast) * scale, B(1.F));
        axis = scale * fast;
        ratio = (B(1.F) - coherence) * inverse(B(1.F) + coherence);
    }

    Direction<B> axis;
    B ratio; ///< as in `Components`
};

/// The network weighs the views, and the centre, into a direction from which little is to pass.
template <class B>
void design_surroundings(const LearnedJob& job, std::size_t cell, const Principal<B>& principal) {
    const B one(1.F);
    const B none(0.F);
    const float* const* outputs = job.steering.outputs + CentreFilter<B>::outputs;
    Direction<B> null{none, load<B>(outputs[1 + view::count] + cell), none};
    for (std::size_t each = 0; each < view::count; ++each)
        null = null + (B(2.F) * load<B>(outputs[1 + each] + cell) + B(0.5F)) *
                          direction_of<B>(job.steering, each, cell);
    const B scale = inverse_root(norm(null) + B(tiny_power));
    const B depth = norm(null) * scale * inverse_root(one + norm(null));
    const Direction<B> axis = scale * null;
    const B gain = load<B>(job.steering.wetness + cell) * sigmoid(load<B>(outputs[0] + cell)) *
                   B(around_gain) * (one - B(job.doubled) * (one - B(doubled_gain)));
    const B along = gain * (one - depth);
    const B across = gain * (one + depth);

    // The front keeps sqrt(1 - taken²) up to a half in power, and from there falls off gently,
    // since the exact rest would flutter. The ambience control reaches it too.
    const auto kept = [&](B taken, B lost) {
        const B power = lost * lost;
        const B ambient = min(taken * taken * B(1 / diffuse_share), one);
        return (one + B(job.ambience_gain - 1) * ambient) *
               (job.has_surroundings ? inverse_root(one + power + B(2.F) * power * power) : one);
    };

    using Filter = PairFilter<B>;
    const B opposed =
        B(job.matrix) * opposed_share(B(0.5F) * principal.axis.in_phase, principal.ratio);
    Filter::with_gains(axis, B(job.ambience_gain) * along, B(job.ambience_gain) * across)
        .toward(Filter::with_gains(principal.axis, one, none), opposed)
        .store_in(job.filters + filter_plane::around, cell);
    Filter::with_gains(axis, kept(along, along),
                       kept(across, along + B(front_narrowing) * (across - along)))
        .toward(Filter::with_gains(principal.axis, none, one), one - root(one - opposed * opposed))
        .store_in(job.filters + filter_plane::front, cell);
}

/// In a mix, the network picks what belongs in the centre, and the rest keeps its place between
/// left and right. A lone source needs no network, and is re-panned exactly.
template <class B>
void design_front(const LearnedJob& job, std::size_t cell, const Principal<B>& principal) {
    const B one(1.F);
    const B wetness = load<B>(job.steering.wetness + cell);
    CentreFilter<B>::steered(job.steering, cell)
        .store_scaled(wetness, job.filters + filter_plane::centre, cell);

    const B left = root(B(0.5F) + B(0.5F) * principal.axis.level);
    const B right = root(B(0.5F) - B(0.5F) * principal.axis.level);
    const B in_phase = clamp(one + principal.axis.in_phase - B(2.F) * left * right, 0, 1);
    const B clear = clamp(B(1 + full_focus_ratio) - principal.ratio, 0, 1);
    store(job.filters[filter_plane::share] + cell,
          in_phase * max(one - wetness, B(job.repanning) * clear));
    store(job.filters[filter_plane::left] + cell, left);
    store(job.filters[filter_plane::right] + cell, right);
    store(job.filters[filter_plane::position] + cell, (left - right) * inverse(left + right));
}

template <class B, class Of>
void split_bins(const LearnedJob& job, std::size_t bin, Of of) {
    const auto around = [&](Pair<B> x) {
        return PairFilter<B>::apply(job.filters + filter_plane::around, of, x);
    };
    store(job.around, bin, around(load<B>(job.earlier_input, bin)));

    const auto input = load<B>(job.input, bin);
    const B taken = norm(around(input));
    B power = job.has_surroundings ? norm(input) - taken : norm(input);
    if (const float change = job.ambience_gain * job.ambience_gain; change != 1)
        power += B((1 - job.matrix) * (1 - 1 / change)) *
                 min(taken * B(1 / diffuse_share), B(change) * norm(input));
    store(job.image.power + bin, power);

    const auto centre = CentreFilter<B>::loaded(job.filters + filter_plane::centre, of)
                            .apply(input.left, input.right);
    store(job.image.centred, bin, B(root_two) * centre);

    const B left = of(job.filters[filter_plane::left]);
    const B right = of(job.filters[filter_plane::right]);
    const Pair<B> others{input.left - centre, input.right - centre};
    const auto source =
        of(job.filters[filter_plane::share]) * (left * others.left + right * others.right);
    store(job.image.source, bin, source);
    store(job.image.position + bin, of(job.filters[filter_plane::position]));
    store(job.image.rest, bin,
          PairFilter<B>::apply(job.filters + filter_plane::front, of,
                               {others.left - left * source, others.right - right * source}));
}

template <class B>
[[gnu::flatten]] void split_as_steered(const LearnedJob& shared) {
    const LearnedJob job = shared; // No store can alias a copy.
    for (std::size_t cell = 0; cell < cell_count; cell += lanes) {
        const Principal<B> principal(job.steering, cell);
        design_surroundings(job, cell, principal);
        design_front(job, cell, principal);
    }
    for_bins_of_cells<B>(job.bins, [&](std::size_t bin, auto of) { split_bins<B>(job, bin, of); });
}

} // namespace

template <Isa>
LearnedKernels LearnedKernels::compiled_for() {
    return {split_as_steered<Batch>};
}
template LearnedKernels LearnedKernels::compiled_for<this_isa>();

} // namespace encircle
