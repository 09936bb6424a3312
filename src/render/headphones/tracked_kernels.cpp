#include "render/headphones/tracked_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

template <class B>
Complex<B> load_ear(const float* pair, std::size_t bin, std::size_t ear) {
    const float* re = pair + InterleavedPair::offset_of(bin, ear);
    return {load<B>(re), load<B>(re + max_lanes)};
}

template <class B>
void store_ear(float* pair, std::size_t bin, std::size_t ear, Complex<B> value) {
    float* re = pair + InterleavedPair::offset_of(bin, ear);
    store(Split{re, re + max_lanes}, 0, value);
}

template <class B>
void hold(Split input, const float* filters, const SplitPair& sums, std::size_t bins) {
    const auto [left_sum, right_sum] = sums;
    for (std::size_t bin = 0; bin < bins; bin += lanes) {
        const auto x = load<B>(input, bin);
        const auto left = plus_product(load<B>(left_sum, bin), x, load_ear<B>(filters, bin, 0));
        const auto right = plus_product(load<B>(right_sum, bin), x, load_ear<B>(filters, bin, 1));
        store(left_sum, bin, left);
        store(right_sum, bin, right);
    }
}

template <class B>
Complex<B> unit_phasor(B angle) {
    if constexpr (std::is_same_v<B, float>) {
        return {__builtin_cosf(angle), __builtin_sinf(angle)};
    } else {
        const auto [sine, cosine] = sincos(angle);
        return {cosine, sine};
    }
}

/// What is worked out once for each step, in its scratch space.
///
/// A bin's frequency is that of its batch's first bin, plus an amount for its lane. So its phasor
/// is one for the lane times one for the batch. The first weight goes into the former, which saves
/// a product in each bin.
struct Prepared {
    enum Factor { second_weight, third_weight, kept };
    static constexpr std::size_t factor_floats = lanes < 4 ? 4 : lanes;

    float* start;
    std::size_t batches;

    static std::size_t floats(std::size_t bins) {
        return factor_floats + 2 * (lanes + bins / lanes);
    }
    float& operator[](Factor factor) const { return start[factor]; }
    Split of_lanes() const { return {start + factor_floats, start + factor_floats + lanes}; }
    Split of_batches() const { return {of_lanes().im + lanes, of_lanes().im + lanes + batches}; }
    void move_on() { start = of_batches().im + batches; }
};

template <class B>
void prepare(const TrackedKernels::Glide& job) {
    const Prepared first{job.scratch, job.bins / lanes};
    const B of_lanes = load<B>(job.frequencies) - B(job.frequencies[0]);
    for (std::size_t batch = 0; batch < first.batches; batch += lanes) {
        float starts[lanes]; // NOLINT(*-avoid-c-arrays)
        for (std::size_t lane = 0; lane < lanes; ++lane)
            starts[lane] = job.frequencies[(batch + lane) * lanes];
        Prepared own = first;
        for (const auto* block = job.blocks; block < job.blocks + job.count; ++block) {
            for (const auto* step = block->steps; step < block->steps + block->count; ++step) {
                const B half_itd(step->half_itd);
                store(own.of_batches(), batch, unit_phasor(half_itd * load<B>(&starts[0])));
                if (batch == 0) {
                    constexpr float least = 1e-7F; // What rounding would lose in any case
                    const float weight = step->first_weight > least ? step->first_weight : least;
                    store(own.of_lanes(), 0,
                          B(step->share * weight) * unit_phasor(half_itd * of_lanes));
                    own[Prepared::second_weight] = step->second_weight / weight;
                    own[Prepared::third_weight] = step->third_weight / weight;
                    own[Prepared::kept] = 1 - step->share;
                }
                own.move_on();
            }
        }
    }
}

// One batch of bins goes through all blocks and sources. The sums then stay in registers, and the
// HRTFs in the first cache. GCC would keep const complex values in memory.
template <class B>
[[gnu::flatten]] void glide(const TrackedKernels::Glide job) {
    prepare<B>(job);
    for (std::size_t bin = 0; bin < job.bins; bin += lanes) {
        Prepared own{job.scratch, job.bins / lanes};
        for (const auto* block = job.blocks; block < job.blocks + job.count; ++block) {
            auto old_left = load<B>(block->before.left, bin), new_left = old_left;
            auto old_right = load<B>(block->before.right, bin), new_right = old_right;
            const auto* const end = block->steps + block->count;
            for (const auto* step = block->steps; step < end; ++step, own.move_on()) {
                const B second(own[Prepared::second_weight]), third(own[Prepared::third_weight]);
                const B kept(own[Prepared::kept]);
                auto phasor =
                    load<B>(own.of_lanes(), 0) * Complex<B>{B(own.of_batches().re[bin / lanes]),
                                                            B(own.of_batches().im[bin / lanes])};
                auto x = load<B>(step->input, bin);
                const auto moved = [&](std::size_t ear, Complex<B> delay, Complex<B>& old_sum,
                                       Complex<B>& new_sum) {
                    auto blend = load_ear<B>(step->first, bin, ear) +
                                 second * load_ear<B>(step->second, bin, ear) +
                                 third * load_ear<B>(step->third, bin, ear);
                    auto old = load_ear<B>(step->filters, bin, ear);
                    auto next = plus_product(kept * old, blend, delay);
                    old_sum = plus_product(old_sum, x, old);
                    new_sum = plus_product(new_sum, x, next);
                    return next;
                };
                auto left = moved(0, phasor, old_left, new_left);
                auto right = moved(1, conj(phasor), old_right, new_right);
                store_ear(step->filters, bin, 0, left);
                store_ear(step->filters, bin, 1, right);
            }
            store(block->before.left, bin, old_left);
            store(block->before.right, bin, old_right);
            store(block->after.left, bin, new_left);
            store(block->after.right, bin, new_right);
        }
    }
}

void cross_fade(const float* from, const float* to, const float* fade, float* out,
                std::size_t frames) {
    for (std::size_t n = 0; n < frames; n += lanes)
        store(out + n, load(from + n) + load(fade + n) * (load(to + n) - load(from + n)));
}

} // namespace

template <Isa>
TrackedKernels TrackedKernels::compiled_for() {
    return {encircle::hold<Batch>, encircle::glide<Batch>, Prepared::floats, encircle::cross_fade};
}
template TrackedKernels TrackedKernels::compiled_for<this_isa>();

} // namespace encircle
