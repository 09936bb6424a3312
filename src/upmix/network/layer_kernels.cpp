#include "upmix/network/layer_kernels.hpp"

#include "upmix/network/cell_batches.hpp"

namespace encircle {
namespace {

// Every memory fades within a few seconds, and stays between the targets that it has had.
constexpr float least_memory_step = 0.01F;

// With a tile's sums, its inputs and one weight, this fills 16 registers, or 32.
constexpr std::size_t batches_per_tile = this_isa == Isa::avx512 || this_isa == Isa::neon ? 6 : 3;
static_assert(cell_count % (batches_per_tile * lanes) == 0);

template <class B>
void tile(const Layer& layer, const float* const* inputs, float* const* outputs, std::size_t first,
          std::size_t cell) {
    B sums[outputs_per_tile][batches_per_tile]; // NOLINT(*-avoid-c-arrays)
    for (std::size_t row = 0; row < outputs_per_tile; ++row)
        for (B& total : sums[row])
            total = B(layer.biases[first + row]);

    const float* weights = layer.weights + first;
    for (std::size_t input = 0; input < layer.inputs; ++input, weights += layer.stride) {
        B values[batches_per_tile]; // NOLINT(*-avoid-c-arrays)
#pragma GCC unroll 6
        for (std::size_t batch = 0; batch < batches_per_tile; ++batch)
            values[batch] = load<B>(inputs[input] + cell + batch * lanes);
#pragma GCC unroll 4
        for (std::size_t row = 0; row < outputs_per_tile; ++row) {
            const B weight(weights[row]);
#pragma GCC unroll 6
            for (std::size_t batch = 0; batch < batches_per_tile; ++batch)
                sums[row][batch] += weight * values[batch];
        }
    }

    for (std::size_t row = 0; row < outputs_per_tile; ++row)
        for (std::size_t batch = 0; batch < batches_per_tile; ++batch)
            store(outputs[first + row] + cell + batch * lanes,
                  max(sums[row][batch], B(layer.least)));
}

template <class B>
[[gnu::flatten]] void for_cells(const Layer& shared, const float* const* inputs,
                                float* const* outputs) {
    const Layer layer = shared;
    for (std::size_t cell = 0; cell < cell_count; cell += batches_per_tile * lanes)
        for (std::size_t first = 0; first < layer.outputs; first += outputs_per_tile)
            tile<B>(layer, inputs, outputs, first, cell);
}

// A cache line of outputs at a time, and two sums for each, so that additions need not wait.
template <class B>
void for_whole(const Layer& layer, const float* inputs, float* outputs) {
    constexpr std::size_t batches = max_lanes / lanes;
    for (std::size_t first = 0; first < layer.stride; first += max_lanes) {
        B even[batches], odd[batches]; // NOLINT(*-avoid-c-arrays)
        for (std::size_t batch = 0; batch < batches; ++batch) {
            even[batch] = load<B>(layer.biases + first + batch * lanes);
            odd[batch] = B(0.F);
        }
        for (std::size_t input = 0; input < layer.inputs; input += 2) {
            const float* weights = layer.weights + input * layer.stride + first;
            for (std::size_t batch = 0; batch < batches; ++batch) {
                even[batch] += B(inputs[input]) * load<B>(weights + batch * lanes);
                odd[batch] +=
                    B(inputs[input + 1]) * load<B>(weights + layer.stride + batch * lanes);
            }
        }
        for (std::size_t batch = 0; batch < batches; ++batch)
            store(outputs + first + batch * lanes, max(even[batch] + odd[batch], B(layer.least)));
    }
}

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
    return {encircle::for_cells<Batch>, encircle::for_whole<Batch>, encircle::remember<Batch>,
            encircle::means<Batch>};
}
template LayerKernels LayerKernels::compiled_for<this_isa>();

} // namespace encircle
