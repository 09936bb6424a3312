#pragma once

#include "dsp/planes.hpp"
#include "dsp/section.hpp"

namespace encircle {

/// One cascade of recursive filters for each of several channels, run four channels at a time.
///
/// The sections are trapezoidal state-variable filters. Unlike direct forms they stay accurate in
/// single precision far below the sample rate, and can be retuned while they run.
class Filters {
public:
    Filters(const std::vector<Cascade>& cascades, double rate);

    /// Real-time safe.
    void retune(std::size_t channel, std::size_t index, const Section& section) noexcept;

    /// An output may be its own channel's input.
    void process(Inputs in, Outputs out, std::size_t frames) noexcept;

private:
    /// Four lanes are the baseline of SSE2 and NEON alike, so this needs no dispatch.
    using Quad = float __attribute__((vector_size(16)));

    /// State-space form: each of the two states and the output is a weighted sum of the states
    /// and the input. The states' weights give their change, which keeps small steps accurate.
    struct Stage {
        struct Weights {
            Quad band, low, input;
        };
        Weights band_step, low_step, output;
        Quad band, low;
    };

    template <std::size_t count>
    void run(Stage* stages, std::size_t frames) noexcept;

    double rate_;
    std::size_t channels_;
    std::size_t depth_ = 0;
    std::vector<Stage> stages_; ///< `depth_` for each group of four channels
    std::vector<Quad> work_;
};

} // namespace encircle
