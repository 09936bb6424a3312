#pragma once

#include "dsp/filters/delay.hpp"
#include "dsp/simd/block_kernels.hpp"
#include "dsp/spectra/design.hpp"

namespace encircle {

/// What one input becomes in a left and a right output.
struct TapsPair {
    Taps left, right;

    std::size_t size() const { return std::max(left.size(), right.size()); }
};

/// Convolves any number of inputs with a pair of responses each, and sums them to two outputs.
///
/// The responses are partitioned: short blocks for their start, for low latency, and longer ones
/// further on, for economy. A long block's work is spread evenly over the short blocks that pass
/// before it is due, so no call is much dearer than another and no thread is needed. Blocks of
/// silence are passed over.
class Convolver {
public:
    static constexpr std::size_t latency = 128;

    /// The taps that the short blocks serve. Those are not run for a response that is zero so far.
    static constexpr std::size_t first_taps = 6 * latency;

    /// Where nobody waits for the sound, most responses fit into one block, at a third of the work.
    static constexpr std::size_t leisurely_latency = 1024;

    /// The shortest block is also the latency. It is a power of two, and at least `latency`.
    Convolver(const std::vector<TapsPair>& responses, Isa isa, std::size_t short_block = latency);
    ~Convolver();

    std::size_t short_block() const { return short_block_; }

    /// Audio thread. The outputs must not be inputs.
    void process(Inputs in, Outputs out, std::size_t frames) noexcept;

private:
    class Level;

    void tick() noexcept;

    std::size_t short_block_;
    std::vector<Level> levels_;
    std::vector<History> histories_;
    std::vector<float*> blocks_; ///< The short block that is being filled, in each history
    Planes ready_;
    std::size_t filled_ = 0;
};

} // namespace encircle
