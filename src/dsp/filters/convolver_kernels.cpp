#include "dsp/filters/convolver_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

template <class B>
void accumulate(Split input, const SplitPair& filters, const SplitPair& sums, std::size_t bins) {
    const auto [left_filter, right_filter] = filters;
    const auto [left_sum, right_sum] = sums;
    for (std::size_t bin = 0; bin < bins; bin += lanes) {
        const auto x = load<B>(input, bin);
        const auto left = load<B>(left_sum, bin) + x * load<B>(left_filter, bin);
        const auto right = load<B>(right_sum, bin) + x * load<B>(right_filter, bin);
        store(left_sum, bin, left);
        store(right_sum, bin, right);
    }
}

} // namespace

template <Isa>
ConvolverKernels ConvolverKernels::compiled_for() {
    return {encircle::accumulate<Batch>};
}
template ConvolverKernels ConvolverKernels::compiled_for<this_isa>();

} // namespace encircle
