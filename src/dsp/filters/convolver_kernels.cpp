#include "dsp/filters/convolver_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

template <class B>
void weave(Split spectrum, float* woven, std::size_t index, std::size_t count, std::size_t bins) {
    const Split first{woven + 2 * lanes * index, woven + 2 * lanes * index + lanes};
    for (std::size_t bin = 0; bin < bins; bin += lanes)
        store(first, 2 * count * bin, load<B>(spectrum, bin));
}

/// A sum of complex products as four real ones, so that no addition waits for another.
template <class B>
struct ProductSum {
    Complex<B> by_real, by_imaginary;

    void add(Complex<B> x, const float* filter) {
        by_real = by_real + load<B>(filter) * x;
        by_imaginary = by_imaginary + load<B>(filter + lanes) * x;
    }
    Complex<B> total() const {
        return {by_real.re - by_imaginary.im, by_real.im + by_imaginary.re};
    }
};

template <class B>
[[gnu::flatten]] void accumulate(ConvolverKernels::Partitions partitions, const SplitPair& sums,
                                 std::size_t first, std::size_t end) {
    const auto [left_sum, right_sum] = sums;
    const Complex<B> zero{B(0.F), B(0.F)};
    const float* filter = partitions.filters + 4 * partitions.count * first;
    for (std::size_t bin = first; bin < end; bin += lanes) {
        const float* ring = partitions.past + 2 * partitions.count * bin;
        ProductSum<B> left{load<B>(left_sum, bin), zero};
        ProductSum<B> right{load<B>(right_sum, bin), zero};
        std::size_t slot = partitions.newest;
        for (std::size_t age = 0; age < partitions.count; ++age, filter += 4 * lanes) {
            const Complex<B> x{load<B>(ring + 2 * lanes * slot),
                               load<B>(ring + 2 * lanes * slot + lanes)};
            left.add(x, filter);
            right.add(x, filter + 2 * lanes);
            slot = slot + 1 < partitions.count ? slot + 1 : 0;
        }
        store(left_sum, bin, left.total());
        store(right_sum, bin, right.total());
    }
}

} // namespace

template <Isa>
ConvolverKernels ConvolverKernels::compiled_for() {
    return {encircle::weave<Batch>, encircle::accumulate<Batch>};
}
template ConvolverKernels ConvolverKernels::compiled_for<this_isa>();

} // namespace encircle
