#include "upmix/learned/learned_kernels.hpp"

#include "upmix/covariance/eigen.hpp"
#include "upmix/network/cell_batches.hpp"
#include "upmix/repan_batches.hpp"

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

/// The four planes of cells that are the surroundings' filter, or a loudspeaker's gains for the
/// left and the right input.
struct FilterPlanes {
    static FilterPlanes around(const LearnedJob& job) { return {job.filters}; }
    static FilterPlanes front(const LearnedJob& job, std::size_t speaker) {
        return {job.filters + 4 * (1 + speaker) * cell_count};
    }
    float* operator[](std::size_t plane) const { return first + plane * cell_count; }

    float* first;
};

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

    Hermitian<B> matrix() const {
        return {gain + lean.level, gain - lean.level, {lean.in_phase, lean.quadrature}};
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
/// Returns the filter for what stays in front.
template <class B>
Hermitian<B> design_surroundings(const LearnedJob& job, std::size_t cell,
                                 const Principal<B>& principal) {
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
    const auto around =
        Filter::with_gains(axis, B(job.ambience_gain) * along, B(job.ambience_gain) * across)
            .toward(Filter::with_gains(principal.axis, one, none), opposed)
            .matrix();
    const auto planes = FilterPlanes::around(job);
    store(planes[0] + cell, around.left);
    store(planes[1] + cell, around.right);
    store(Split{planes[2], planes[3]}, cell, around.cross);
    return Filter::with_gains(axis, kept(along, along),
                              kept(across, along + B(front_narrowing) * (across - along)))
        .toward(Filter::with_gains(principal.axis, none, one), one - root(one - opposed * opposed))
        .matrix();
}

/// In a mix, the network picks what belongs in the centre, and the rest keeps its place between
/// left and right. A lone source needs no network, and is re-panned exactly.
///
/// All of that is linear, so a loudspeaker's gain for an input is what it gets of that input alone.
template <class B, std::size_t count>
void design_front(const LearnedJob& job, const RepanJob& front, std::size_t cell,
                  const Principal<B>& principal, const Hermitian<B>& staying) {
    const B one(1.F);
    const B wetness = load<B>(job.steering.wetness + cell);
    const auto centre_filter = CentreFilter<B>::steered(job.steering, cell);
    const B left = root(B(0.5F) + B(0.5F) * principal.axis.level);
    const B right = root(B(0.5F) - B(0.5F) * principal.axis.level);
    const B in_phase = clamp(one + principal.axis.in_phase - B(2.F) * left * right, 0, 1);
    const B clear = clamp(B(1 + full_focus_ratio) - principal.ratio, 0, 1);
    const B share = in_phase * max(one - wetness, B(job.repanning) * clear);
    Placement<B, count> placement;
    placement.move_to(front, (left - right) * inverse(left + right));

    const Complex<B> unit{one, B(0.F)}, none{B(0.F), B(0.F)};
    for (std::size_t side = 0; side < 2; ++side) {
        Pair<B> input = side == 0 ? Pair<B>{unit, none} : Pair<B>{none, unit};
        auto centre = wetness * centre_filter.apply(input.left, input.right);
        Pair<B> others{input.left - centre, input.right - centre};
        auto source = share * (left * others.left + right * others.right);
        auto rest = staying * Pair<B>{others.left - left * source, others.right - right * source};
        for (std::size_t index = 0; index < outputs_of<count>(front); ++index) {
            const auto planes = FilterPlanes::front(job, index);
            store(Split{planes[2 * side], planes[2 * side + 1]}, cell,
                  placement.feed(front, index, placement.source_gain * source, rest.left,
                                 rest.right) +
                      B(root_two * front.outputs[index].centre) * centre);
        }
    }
}

template <class B, std::size_t count, class Of>
void filter_bins(const LearnedJob& job, const RepanJob& front, std::size_t bin, Of of) {
    const auto planes = FilterPlanes::around(job);
    Hermitian<B> around{of(planes[0]), of(planes[1]), {of(planes[2]), of(planes[3])}};
    store(job.around, bin, around * load<B>(job.earlier_input, bin));

    auto input = load<B>(job.input, bin);
    const B taken = norm(around * input);
    B power = job.has_surroundings ? norm(input) - taken : norm(input);
    if (const float change = job.ambience_gain * job.ambience_gain; change != 1)
        power += B((1 - job.matrix) * (1 - 1 / change)) *
                 min(taken * B(1 / diffuse_share), B(change) * norm(input));

    B given(least_power);
    for (std::size_t index = 0; index < outputs_of<count>(front); ++index) {
        const auto gains = FilterPlanes::front(job, index);
        auto feed = plus_product(Complex<B>{of(gains[0]), of(gains[1])} * input.left,
                                 Complex<B>{of(gains[2]), of(gains[3])}, input.right);
        store(front.spectra[index], bin, feed);
        given = plus_norm(given, feed);
    }
    follow_powers(front, bin, given, power);
}

// It takes copies of the jobs, which no store can alias.
template <class B, std::size_t count>
[[gnu::flatten]] void upmix_to(const LearnedJob job, const RepanJob front) {
    for (std::size_t cell = 0; cell < cell_count; cell += lanes) {
        const Principal<B> principal(job.steering, cell);
        design_front<B, count>(job, front, cell, principal,
                               design_surroundings(job, cell, principal));
    }
    for_bins_of_cells<B>(
        front.bins, [&](std::size_t bin, auto of) { filter_bins<B, count>(job, front, bin, of); });
    for (std::size_t bin = 0; bin < front.bins; bin += lanes)
        restore_power<B, count>(front, bin);
}

void upmix_as_steered(const LearnedJob& job, const RepanJob& front) {
    const bool is_usual = front.output_count == usual_outputs;
    (is_usual ? upmix_to<Batch, usual_outputs> : upmix_to<Batch, 0>)(job, front);
}

} // namespace

template <Isa>
LearnedKernels LearnedKernels::compiled_for() {
    return {upmix_as_steered};
}
template LearnedKernels LearnedKernels::compiled_for<this_isa>();

} // namespace encircle
