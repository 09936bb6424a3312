#include "dsp/filters.hpp"

#include <array>
#include <span>

namespace encircle {

Filters::Filters(const std::vector<Cascade>& cascades, double rate)
    : rate_(rate), channels_(cascades.size()), work_(max_block) {
    for (const auto& cascade : cascades)
        depth_ = std::max(depth_, cascade.size());
    stages_.resize(round_up(channels_, 4) / 4 * depth_);
    for (std::size_t channel = 0; channel < channels_; ++channel)
        for (std::size_t index = 0; index < depth_; ++index)
            retune(channel, index,
                   index < cascades[channel].size() ? cascades[channel][index] : Section{});
}

void Filters::retune(std::size_t channel, std::size_t index, const Section& section) noexcept {
    const auto set = [lane = channel % 4](Stage::Weights& to, double band, double low,
                                          double input) {
        to.band[lane] = static_cast<float>(band);
        to.low[lane] = static_cast<float>(low);
        to.input[lane] = static_cast<float>(input);
    };
    const double g = section.warped(rate_);
    const double a1 = 1 / (1 + g * (g + section.damping));
    const double a2 = g * a1;
    const double a3 = g * a2;
    const double band = section.band - section.high * section.damping;
    const double low = section.low - section.high;

    Stage& stage = stages_[channel / 4 * depth_ + index];
    set(stage.band_step, 2 * (a1 - 1), -2 * a2, 2 * a2);
    set(stage.low_step, 2 * a2, -2 * a3, 2 * a3);
    set(stage.output, band * a1 + low * a2, low * (1 - a3) - band * a2,
        section.high + band * a2 + low * a3);
}

template <std::size_t count>
void Filters::run(Stage* stages, std::size_t frames) noexcept {
    std::array<Stage, count> local; // The states can then stay in registers.
    std::copy_n(stages, count, local.begin());
    for (Quad& sample : std::span(work_.data(), frames)) {
        for (Stage& stage : local) {
            const auto weigh = [band = stage.band, low = stage.low,
                                input = sample](const Stage::Weights& by) {
                return by.input * input + by.band * band + by.low * low;
            };
            sample = weigh(stage.output);
            stage.band += weigh(stage.band_step);
            stage.low += weigh(stage.low_step);
        }
    }
    std::copy_n(local.begin(), count, stages);
}

void Filters::process(Inputs in, Outputs out, std::size_t frames) noexcept {
    for (std::size_t first = 0; first < channels_; first += 4) {
        const std::size_t width = std::min<std::size_t>(4, channels_ - first);
        const auto lane = [&](std::size_t index) { return in[first + std::min(index, width - 1)]; };
        const std::array from{lane(0), lane(1), lane(2), lane(3)};
        for (std::size_t n = 0; n < frames; ++n)
            work_[n] = Quad{from[0][n], from[1][n], from[2][n], from[3][n]};

        // Two sections at once, so that one's arithmetic fills the other's waits.
        Stage* stages = stages_.data() + first / 4 * depth_;
        for (std::size_t index = 0; index + 2 <= depth_; index += 2)
            run<2>(stages + index, frames);
        if (depth_ % 2 == 1)
            run<1>(stages + depth_ - 1, frames);

        for (std::size_t index = 0; index < width; ++index)
            for (std::size_t n = 0; n < frames; ++n)
                out[first + index][n] = work_[n][index];
    }
}

} // namespace encircle
