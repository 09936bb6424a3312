#include "engine/head_walk.hpp"

#include "dsp/spectra/design.hpp"
#include "dsp/units.hpp"
#include "engine/engine.hpp"

namespace encircle {
namespace {

/// Two bursts of pink noise. The cues of the pinna lie in the treble, and onsets are located best.
Taps walking_step() {
    constexpr double level_db = -26, low_hertz = 200, high_hertz = 16000;
    constexpr std::size_t period = head_walk_step_frames / 2, burst = period * 3 / 4, fade = 240;
    Taps step =
        pink_noise_band(head_walk_step_frames, low_hertz, high_hertz, level_db, head_walk_rate);
    for (std::size_t n = 0; n < step.size(); ++n) {
        const std::size_t into = std::min(n % period, burst);
        step[n] *= static_cast<float>(std::min({into, burst - into, fade})) / fade;
    }
    return step;
}

} // namespace

Channels head_walk_path() {
    using enum Channel;
    return {FC, FR, SR, RR, RL, SL, FL, FC, TFR, TRR, TRL, TFL};
}

std::size_t head_walk_frames() {
    return (head_walk_path().size() + 1) * head_walk_step_frames;
}

Planes render_head_walk(Profile profile, const Channels& outputs, double volume) {
    profile.bypass = false;
    profile.matched_to = {};
    profile.upmix = {.method = Method::none};
    profile.dynamics = {};
    profile.tracking = {};
    profile.headphones.listener = {};
    profile.headphones.equalize = true;
    profile.headphones.voicing = Voicing::spatial;

    Taps step = walking_step();
    scale_taps(step, volume);
    const Channels inputs = surround_sink_channels();
    const Planes input(inputs.size(), head_walk_frames());
    std::size_t start = 0;
    for (const Channel channel : head_walk_path()) {
        const auto place = std::ranges::find(inputs, channel) - inputs.begin();
        std::ranges::copy(step, input[static_cast<std::size_t>(place)] + start);
        start += step.size();
    }
    Planes output(outputs.size(), head_walk_frames());
    Engine(profile, {inputs, outputs}, {head_walk_rate})
        .process(input.data(), output.data(), head_walk_frames());
    return output;
}

} // namespace encircle
