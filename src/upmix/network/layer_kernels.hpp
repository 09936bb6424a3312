// The layers that a network is made of.
#pragma once

#include "upmix/network/cells.hpp"

#include <cstdint>

namespace encircle {

/// A layer for cells takes this many of its outputs through each pass over its inputs.
constexpr std::size_t outputs_per_tile = 4;

/// The kernels keep this many inputs on the stack, as 16-bit integers, and sum them in 32 bits.
constexpr std::size_t max_layer_inputs = 128;
constexpr std::int16_t max_weight = 511;
static_assert(max_layer_inputs * max_weight * INT16_MAX <= INT32_MAX);

struct Layer {
    /// A row for each input, of `stride` weights: one for each output, and then zeros.
    const float* weights;
    const float* biases;
    std::size_t inputs, outputs, stride;
    float least; ///< 0 rectifies the outputs.

    /// The same weights as multiples of `unit`, with a row for each two inputs.
    const std::int32_t* weight_pairs;
    float unit;
};

struct LayerKernels {
    /// The same layer for every cell. It writes whole tiles of planes.
    void (*for_cells)(const Layer& layer, const float* const* inputs, float* const* outputs);

    /// For one vector, of an even length. It writes `stride` values.
    void (*for_whole)(const Layer& layer, const float* inputs, float* outputs);

    /// Moves each state toward its target, by a step that `gates` choose. It works in whole
    /// batches.
    void (*remember)(const float* gates, const float* targets, float* states, std::size_t count);

    /// Of each of `count` planes, over the cells.
    void (*means)(const float* const* planes, float* means, std::size_t count);

    template <Isa>
    static LayerKernels compiled_for();
};

} // namespace encircle
