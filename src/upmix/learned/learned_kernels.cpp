#include "upmix/learned/learned_kernels.hpp"

#include "upmix/covariance/eigen.hpp"
#include "upmix/network/band_batches.hpp"
#include "upmix/repan_batches.hpp"

namespace encircle {
namespace {

// The network sends DIFFUSE_SHARE of a diffuse field around; see tools/training/losses.py. This
// brings that to nearly a half, since such a field is as loud from behind as from the front.
constexpr float around_gain = 1.07F;
constexpr float diffuse_share = 0.42F * around_gain * around_gain;

// Doubled instruments send this much around of what a room would, about as in `covariance`.
constexpr float doubled_gain = 0.25F;

// The front loses only this much of what the surrounds take beyond an even share. If it lost
// all, what stayed would be nearer to mono, and music at the ears narrower than in plain stereo.
constexpr float front_narrowing = 0.45F;

// Pro Logic II encodes one surround channel with a `balance` of 0.5. From this much on, a sound
// plays on that side alone.
constexpr float one_sided_balance = 0.3F;

constexpr float root_half = 0.70710678F;

/// One output's gains for the left and the right input
template <class B>
using Row = Pair<B>;

template <class B>
void store_row(float* filters, std::size_t row, std::size_t band, const Row<B>& gains) {
    float* first = filters + 4 * row * band_count;
    store(SplitPair{{first, first + band_count}, {first + 2 * band_count, first + 3 * band_count}},
          band, gains);
}

/// What a row passes of a sound of unit power from `direction`.
template <class B>
B power_through(const Row<B>& row, const StokesDirection<B>& direction) {
    const auto cross = row.left * conj(row.right);
    return B(0.5F) * (norm(row) + direction.level * (norm(row.left) - norm(row.right))) +
           cross.re * direction.in_phase - cross.im * direction.quadrature;
}

/// The filter that passes `along` of sound from the unit direction `axis`, and `across` of sound
/// from the opposite one.
template <class B>
Hermitian<B> with_gains(StokesDirection<B> axis, B along, B across) {
    const B gain = B(0.5F) * (along + across);
    const auto lean = (B(0.5F) * (along - across)) * axis;
    return {gain + lean.level, gain - lean.level, {lean.in_phase, lean.quadrature}};
}

/// How a band's ambience is shared between the surrounds and the front.
template <class B>
struct Ambience {
    /// The network weighs the time scales, and the centre, into the direction of the ambience
    /// filter's null.
    Ambience(const DesignJob& job, std::size_t band, B allowed) {
        const B one(1.F);
        StokesDirection<B> null{B(0.F), output_of<B>(job.steering, band, upmix_output::null_centre),
                                B(0.F)};
        for (std::size_t each = 0; each < time_scale::count; ++each)
            null = null + (B(2.F) * output_of<B>(job.steering, band,
                                                 upmix_output::null_time_scales + each) +
                           B(0.5F)) *
                              direction_of<B>(job.steering, each, band);
        const B scale = inverse_root(norm(null) + B(tiny_power));
        const B depth = norm(null) * scale * inverse_root(one + norm(null));
        const B gain = allowed * load<B>(job.steering.wetness + band) *
                       sigmoid(output_of<B>(job.steering, band, upmix_output::around)) *
                       B(around_gain);
        const B along = gain * (one - depth);
        const B across = gain * (one + depth);

        // The front keeps sqrt(1 - taken²) up to a half in power, and from there falls off gently,
        // since the exact rest would flutter. The ambience control reaches it too.
        const auto kept = [&](B taken, B lost) {
            const B power = lost * lost;
            const B ambient = min(taken * taken * B(1 / diffuse_share), one);
            return (one + B(job.ambience_gain - 1) * ambient) *
                   (job.has_surrounds ? inverse_root(one + power + B(2.F) * power * power) : one);
        };
        around =
            with_gains(scale * null, B(job.ambience_gain) * along, B(job.ambience_gain) * across);
        staying = with_gains(scale * null, kept(along, along),
                             kept(across, along + B(front_narrowing) * (across - along)));
    }

    Hermitian<B> around, staying;
};

/// Decodes matrix-encoded surround from the side signal alone, where no dialogue is.
template <class B>
struct MatrixDecoder {
    MatrixDecoder(const DesignJob& job, std::size_t band)
        : share(job.has_surrounds ? load<B>(job.matrix.share + band) : B(0.F)) {
        const B one(1.F);
        const B balance = clamp(load<B>(job.matrix.balance + band), -0.5F, 0.5F);
        mid_per_side = balance * inverse(one + root(one - balance * balance));
        const B power = B(0.5F) * share * share * (one + mid_per_side * mid_per_side);
        const B left_share = clamp(B(0.5F) + B(0.5F / one_sided_balance) * balance, 0, 1);
        left = root(power * left_share);
        right = root(power * (one - left_share));
    }

    /// The input without what has gone behind.
    Pair<B> rest_of(Pair<B> x) const {
        const auto side = (B(0.5F) - B(0.5F) * root(B(1.F) - share * share)) * (x.left - x.right);
        return {x.left - (mid_per_side + B(1.F)) * side, x.right - (mid_per_side - B(1.F)) * side};
    }

    B share, mid_per_side;
    B left, right; ///< The gains of L - R for the left surround, and of R - L for the right one
};

/// The sound that dominates a band, and how far it is to be re-panned.
template <class B>
struct DominantSource {
    DominantSource(const DesignJob& job, std::size_t band) {
        const B one(1.F);
        const auto fast = direction_of<B>(job.steering, time_scale::fast, band);
        const B scale = inverse_root(norm(fast) + B(tiny_power));
        const B coherence = min(norm(fast) * scale, one);
        const B ratio = (one - coherence) * inverse(one + coherence); // as in `Components`
        left = root(B(0.5F) + B(0.5F) * scale * fast.level);
        right = root(B(0.5F) - B(0.5F) * scale * fast.level);
        const B in_phase = clamp(one + scale * fast.in_phase - B(2.F) * left * right, 0, 1);
        const B clear = clamp(B(1 + full_focus_ratio) - ratio, 0, 1);
        share =
            in_phase * max(one - load<B>(job.steering.wetness + band), B(job.repanning) * clear);
    }

    B position() const { return (left - right) * inverse(left + right); }

    B left, right, share;
};

/// The centre takes `gain` of the mid signal less `leak` of the side signal. The side signal is
/// free of a centred source, so it can cancel what a source beside it has put into the mid.
template <class B>
struct Centre {
    /// Each time scale offers its least-squares leak, and the network weighs them.
    Centre(const DesignJob& job, std::size_t band) : leak(0.F) {
        constexpr float most_leak = 2; // cancels a source at 16 degrees or more
        for (std::size_t each = time_scale::fast; each < time_scale::count; ++each) {
            const auto direction = direction_of<B>(job.steering, each, band);
            leak += (output_of<B>(job.steering, band,
                                  upmix_output::leak_time_scales + each - time_scale::fast) +
                     B(0.25F)) *
                    direction.level * inverse(B(1 + least_side) - direction.in_phase);
        }
        leak *= inverse_root(B(1.F) + leak * leak * B(1 / (most_leak * most_leak)));
        gain = load<B>(job.steering.wetness + band) *
               root(sigmoid(output_of<B>(job.steering, band, upmix_output::centre) +
                            B(job.centre_bias)));
    }

    Complex<B> mid_of(Pair<B> x) const {
        return B(root_half) * (x.left + x.right - leak * (x.left - x.right));
    }

    B gain, leak;
};

/// In a mix, the network says how much of the mid signal turns from a phantom into the centre, and
/// the rest keeps its place between left and right. A lone source is re-panned exactly.
///
/// All of that is linear, so a loudspeaker's gain for an input is what it gets of that input alone.
template <class B, std::size_t count>
void design_front(const DesignJob& job, const Panning& front, std::size_t band,
                  const MatrixDecoder<B>& matrix, const Hermitian<B>& staying, Row<B>* rows) {
    const B one(1.F);
    const DominantSource<B> source(job, band);
    SourceGains<B, count> source_gains;
    source_gains.move_to(front, source.position());

    const Centre<B> centre(job, band);
    const B phantom = root(one - B(front.centre_power) * centre.gain * centre.gain);

    const Complex<B> unit{one, B(0.F)}, none{B(0.F), B(0.F)};
    for (std::size_t side = 0; side < 2; ++side) {
        const auto input = matrix.rest_of(side == 0 ? Pair<B>{unit, none} : Pair<B>{none, unit});
        const auto moved = source.share * (one - centre.gain) *
                           (source.left * input.left + source.right * input.right);
        auto rest =
            staying * Pair<B>{input.left - source.left * moved, input.right - source.right * moved};
        const auto mid = centre.mid_of(rest);
        const auto lost = (B(root_half) * (one - phantom)) * mid;
        for (std::size_t index = 0; index < outputs_of<count>(front); ++index)
            (side == 0 ? rows[index].left : rows[index].right) =
                source_gains.feed(front, index, source_gains.source_gain * moved, rest.left - lost,
                                  rest.right - lost) +
                (B(front.outputs[index].centre) * centre.gain) * mid;
    }
}

template <class B, std::size_t count>
void design_bands(const DesignJob& job, const Panning& front, std::size_t band) {
    const B one(1.F);
    const B none(0.F);
    const MatrixDecoder<B> matrix(job, band);
    const auto shaping = load<B>(job.shaping, band);
    const B allowed = B((1 - job.matrix.reversed) * (1 - job.doubled * (1 - doubled_gain))) *
                      (one - matrix.share);
    const Ambience<B> ambience(job, band, allowed * root(norm(shaping)));
    const Hermitian<B>& around = ambience.around;
    const Row<B> first{{around.left, none}, around.cross};
    const Row<B> second{conj(around.cross), {around.right, none}};
    const auto turn = inverse_root(norm(shaping) + B(tiny_power)) * shaping;
    const Row<B> difference{{one, none}, {-one, none}};
    const Row<B> left = turn.re * first + -turn.im * second + matrix.left * difference;
    const Row<B> right = turn.im * first + turn.re * second + -matrix.right * difference;
    store_row(job.filters, 0, band, left);
    const Complex<B> phase{B(job.in_quadrature ? 0.F : 1.F), B(job.in_quadrature ? 1.F : 0.F)};
    store_row(job.filters, 1, band, Row<B>{phase * right.left, phase * right.right});

    Row<B> rows[room_for(count)]{}; // NOLINT(*-avoid-c-arrays)
    design_front<B, count>(job, front, band, matrix, ambience.staying, &rows[0]);

    // The front gets the power that the surrounds leave, of the band's recent sound.
    const auto sound = direction_of<B>(job.steering, time_scale::fast, band);
    const B taken = power_through(left, sound) + power_through(right, sound);
    B wanted = job.has_surrounds ? one - taken : one;
    if (const float change = job.ambience_gain * job.ambience_gain; change != 1)
        wanted +=
            B(1 - 1 / change) * (one - matrix.share) * min(taken * B(1 / diffuse_share), B(change));
    B given(least_power);
    for (std::size_t index = 0; index < outputs_of<count>(front); ++index)
        given += power_through(rows[index], sound);
    const B gain = restoring_gain(given, wanted);
    for (std::size_t index = 0; index < outputs_of<count>(front); ++index)
        store_row(job.filters, first_front_row + index, band, gain * rows[index]);
}

// It takes copies of the jobs, which no store can alias.
template <class B, std::size_t count>
[[gnu::flatten]] void design_for(const DesignJob job, const Panning front) {
    for (std::size_t band = 0; band < band_count; band += lanes)
        design_bands<B, count>(job, front, band);
}

void design_filters(const DesignJob& job, const Panning& front) {
    const bool is_usual = front.output_count == usual_outputs;
    (is_usual ? design_for<Batch, usual_outputs> : design_for<Batch, 0>)(job, front);
}

template <class B, std::size_t rows>
[[gnu::flatten]] void filter_few_rows(const float* filters, SplitPair input, const Split* shared,
                                      std::size_t bins) {
    Split outputs[rows]; // NOLINT(*-avoid-c-arrays)
    for (std::size_t row = 0; row < rows; ++row)
        outputs[row] = shared[row]; // No store can alias a copy.
    for_bins_of_bands<B>(bins, [=](std::size_t bin, auto of) {
        auto x = load<B>(input, bin);
#pragma GCC unroll 3
        for (std::size_t row = 0; row < rows; ++row) {
            const float* first = filters + 4 * row * band_count;
            store(outputs[row], bin,
                  plus_product(Complex<B>{of(first), of(first + band_count)} * x.left,
                               Complex<B>{of(first + 2 * band_count), of(first + 3 * band_count)},
                               x.right));
        }
    });
}

// Up to three rows share each fetch of the input.
template <class B, std::size_t most = 3>
void filter_rows(const float* filters, std::size_t row, std::size_t count, SplitPair input,
                 const Split* outputs, std::size_t bins) {
    for (; count >= most; count -= most, row += most, outputs += most)
        filter_few_rows<B, most>(filters + 4 * row * band_count, input, outputs, bins);
    if constexpr (most > 1)
        filter_rows<B, most - 1>(filters, row, count, input, outputs, bins);
}

} // namespace

template <Isa>
LearnedKernels LearnedKernels::compiled_for() {
    return {design_filters, filter_rows<Batch>};
}
template LearnedKernels LearnedKernels::compiled_for<this_isa>();

} // namespace encircle
