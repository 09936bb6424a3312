#include "engine/engine.hpp"

#include "base/error.hpp"
#include "dsp/simd/denormals.hpp"
#include "engine/stages.hpp"
#include "profile/fit.hpp"
#include "profile/settings.hpp"

namespace encircle {
namespace {

/// A step this long spreads a tone by some 70 Hz, within one auditory band, so it makes no click.
/// It is also short enough for a spectral method to finish it in the hop after the next.
constexpr double ramp_seconds = 0.015;

} // namespace

Engine::Engine(const Profile& profile, const Assets& assets, const Ports& ports,
               const ProcessSpec& spec)
    : ports_(ports), rate_(spec.rate), blocks_(kernels_for<BlockKernels>(spec.isa)),
      fitted_(fit_to_device(profile, ports.outputs).profile),
      gain_(gain_from_db(profile.gain), spec.isa), input_(ports.inputs.size(), max_block),
      feeds_(0, 0) {
    if (spec.rate < min_rate || spec.rate > max_rate)
        throw Error("a sample rate of {} Hz is outside the range of {} to {} Hz", spec.rate,
                    min_rate, max_rate);
    const Profile& fitted = fitted_;
    const Channels played = channels_of(fitted.speakers);
    if (ports_.outputs.empty())
        ports_.outputs = played;

    renderer_ = make_renderer(fitted, assets, ports, spec);
    const Layout& layout = renderer_->layout();
    upmixer_ = make_front_end(fitted, layout, ports, spec);
    if (ports.carry_stereo() && fitted.bass.mode == BassMode::copy && has_subwoofer(layout))
        bass_copy_.emplace(fitted.bass, layout, upmixer_->latency(), spec);
    limiter_.emplace(played.size(), spec);
    meter_.emplace(layout, played, spec);
    feeds_ = Planes(layout.size(), max_block);

    const Channels& outputs = ports_.outputs;
    for (const Channel channel : played)
        routes_.push_back(static_cast<std::size_t>(
            std::find(outputs.begin(), outputs.end(), channel) - outputs.begin()));
    for (std::size_t output = 0; output < outputs.size(); ++output) {
        const auto source = source_of(fitted, outputs[output]);
        if (!source || routes_[*source] != output)
            other_outputs_.emplace_back(output,
                                        source ? std::optional(routes_[*source]) : std::nullopt);
    }
    routed_.resize(routes_.size());

    frames_to_sleep_ =
        latency() + max_block + frames_in(upmixer_->tail() + renderer_->tail(), rate_);
    silent_frames_ = frames_to_sleep_;
}

std::size_t Engine::latency() const {
    return upmixer_->latency() + renderer_->latency() + limiter_->latency();
}

Engine::Controls Engine::controls_of(const Profile& profile) const {
    const Profile fitted = fit_to_device(profile, ports_.outputs).profile;
    return {gain_from_db(fitted.gain), fitted.bypass ? UpmixSettings{} : fitted.upmix,
            render_controls(fitted.speakers, fitted.bass, fitted.headphones.room)};
}

bool Engine::can_become(const Profile& profile) const try {
    return same_structure(fitted_, fit_to_device(profile, ports_.outputs).profile) &&
           renderer_->can_follow(controls_of(profile).render);
} catch (const Error&) { // It does not fit the outputs.
    return false;
}

void Engine::set_controls(const Profile& profile) {
    controls_.post(controls_of(profile));
}

// Asleep it jumps, or the next sound would begin at the old level.
void Engine::steer(const Controls& controls) noexcept {
    const std::size_t ramp_frames = asleep() ? 0 : frames_in(ramp_seconds, rate_);
    gain_.aim(controls.gain, ramp_frames);
    upmixer_->steer(controls.upmix, ramp_frames);
    renderer_->steer(controls.render, ramp_frames);
}

void Engine::process(Inputs in, Outputs out, std::size_t frames) noexcept {
    if (const Controls* controls = controls_.fetch())
        steer(*controls);
    const FlushDenormals flush;
    for (std::size_t done = 0; done < frames;)
        done += advance(in, out, done, std::min(frames - done, max_block));
}

// Sleep starts and ends on the very sample, so that it does not depend on the blocks.
std::size_t Engine::advance(Inputs in, Outputs out, std::size_t offset, std::size_t most) noexcept {
    const std::size_t frames = asleep() ? most : std::min(most, frames_to_sleep_ - silent_frames_);
    for (std::size_t channel = 0; channel < input_.size(); ++channel)
        blocks_.sanitise(in[channel] + offset, input_[channel], frames);

    if (const std::size_t skipped = asleep() ? leading_silence(frames) : 0; skipped > 0) {
        for (std::size_t output = 0; output < ports_.outputs.size(); ++output)
            std::fill_n(out[output] + offset, skipped, 0.F);
        slept_frames_ += skipped;
        return skipped;
    }
    slept_frames_ = 0;
    const std::size_t silence = trailing_silence(frames);
    silent_frames_ = silence == frames ? silent_frames_ + frames : silence;
    play(out, offset, frames);
    return frames;
}

std::size_t Engine::leading_silence(std::size_t frames) const noexcept {
    std::size_t silence = frames;
    for (std::size_t channel = 0; channel < input_.size(); ++channel) {
        const float* samples = input_[channel];
        if (blocks_.peak(samples, silence) > 0)
            silence = static_cast<std::size_t>(
                std::find_if(samples, samples + silence, [](float x) { return x != 0; }) - samples);
    }
    return silence;
}

std::size_t Engine::trailing_silence(std::size_t frames) const noexcept {
    std::size_t sound_ends = 0;
    for (std::size_t channel = 0; channel < input_.size() && sound_ends < frames; ++channel) {
        if (blocks_.peak(input_[channel], frames) == 0)
            continue;
        std::size_t end = frames;
        while (end > sound_ends && input_[channel][end - 1] == 0)
            --end;
        sound_ends = end;
    }
    return frames - sound_ends;
}

void Engine::play(Outputs out, std::size_t offset, std::size_t frames) noexcept {
    feeds_.clear(frames);
    upmixer_->process(input_.data(), feeds_.data(), frames);
    if (bass_copy_)
        bass_copy_->add(input_.data(), feeds_.data(), frames);
    gain_.scale(feeds_.data(), feeds_.size(), frames); // Here it need not wait for the upmixer.

    for (std::size_t channel = 0; channel < routes_.size(); ++channel)
        routed_[channel] = out[routes_[channel]] + offset;
    const bool metering = meter_->listening();
    if (metering)
        meter_->take_feeds(feeds_.data(), frames);
    limiter_->process(renderer_->process(feeds_.data(), frames), routed_.data(), frames);
    if (metering)
        meter_->take_outputs(routed_.data(), frames);
    for (const auto& [output, original] : other_outputs_) {
        if (original)
            std::copy_n(out[*original] + offset, frames, out[output] + offset);
        else
            std::fill_n(out[output] + offset, frames, 0.F);
    }
}

} // namespace encircle
