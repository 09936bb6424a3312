#include "upmix/network/layer_kernels.hpp"

#include "upmix/network/cell_batches.hpp"

#if defined(ENCIRCLE_ARCH) && defined(__x86_64__)
#include "upmix/network/word_layers.hpp"
#else
#include "upmix/network/float_layers.hpp"
#endif

namespace encircle {
namespace {

// Every memory fades within a few seconds, and stays between the targets that it has had.
constexpr float least_memory_step = 0.01F;

template <class B>
void remember(const float* gates, const float* targets, float* states, std::size_t count) {
    for (std::size_t index = 0; index < count; index += lanes)
        smooth(states + index, load<B>(targets + index),
               B(least_memory_step) + B(1 - least_memory_step) * sigmoid(load<B>(gates + index)));
}

template <class B>
void means(const float* const* planes, float* to, std::size_t count) {
    for (std::size_t plane = 0; plane < count; ++plane) {
        B total(0.F);
        for (std::size_t cell = 0; cell < cell_count; cell += lanes)
            total += load<B>(planes[plane] + cell);
        to[plane] = sum(total) / cell_count;
    }
}

} // namespace

template <Isa>
LayerKernels LayerKernels::compiled_for() {
    return {encircle::for_cells, encircle::for_whole, encircle::remember<Batch>,
            encircle::means<Batch>};
}
template LayerKernels LayerKernels::compiled_for<this_isa>();

} // namespace encircle
