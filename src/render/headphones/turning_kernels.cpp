#include "render/headphones/turning_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

template <class B>
void sum_products(const TurningKernels::Product* products, std::size_t count, Split sum,
                  std::size_t bins) {
    for (std::size_t bin = 0; bin < bins; bin += lanes) {
        Complex<B> total{B(0.F), B(0.F)};
        for (std::size_t index = 0; index < count; ++index)
            total =
                total + load<B>(products[index].signal, bin) * load<B>(products[index].filter, bin);
        store(sum, bin, total);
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

template <class B>
void glide(Split input, const TurningKernels::Aim& aim, const SplitPair& filters,
           const SplitPair& before, const SplitPair& change, std::size_t bins) {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): kernels use nothing of the standard library.
    static constexpr float first_bins[max_lanes]{0, 1, 2,  3,  4,  5,  6,  7,
                                                 8, 9, 10, 11, 12, 13, 14, 15};
    const auto turn_ear = [&](Split SplitPair::*ear, Complex<B> phasor, Complex<B> advance) {
        const Split first = aim.corners[0].*ear, second = aim.corners[1].*ear;
        const Split third = aim.corners[2].*ear;
        const Split filter = filters.*ear, old_sum = before.*ear, step_sum = change.*ear;
        const B a(aim.weights[0]), b(aim.weights[1]), c(aim.weights[2]), share(aim.share);
        for (std::size_t bin = 0; bin < bins; bin += lanes) {
            const auto blend =
                a * load<B>(first, bin) + b * load<B>(second, bin) + c * load<B>(third, bin);
            const auto old = load<B>(filter, bin);
            const auto step = share * (blend * phasor - old);
            const auto x = load<B>(input, bin);
            store(filter, bin, old + step);
            store(old_sum, bin, load<B>(old_sum, bin) + x * old);
            store(step_sum, bin, load<B>(step_sum, bin) + x * step);
            phasor = phasor * advance;
        }
    };
    const auto phasor = unit_phasor(B(aim.radians_per_bin) * load<B>(first_bins));
    const auto advance = unit_phasor(B(aim.radians_per_bin * static_cast<float>(lanes)));
    turn_ear(&SplitPair::left, phasor, advance);
    turn_ear(&SplitPair::right, conj(phasor), conj(advance));
}

} // namespace

template <Isa>
TurningKernels TurningKernels::compiled_for() {
    return {encircle::sum_products<Batch>, encircle::glide<Batch>};
}
template TurningKernels TurningKernels::compiled_for<this_isa>();

} // namespace encircle
