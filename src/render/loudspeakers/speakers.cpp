#include "render/loudspeakers/speakers.hpp"

#include "dsp/reset.hpp"

#include <span>

namespace encircle {

double farthest_distance(const Layout& layout) {
    double farthest = 0;
    for (const auto& speaker : layout)
        farthest = std::max(farthest, speaker.distance);
    return farthest;
}

Speakers::Speakers(Layout layout, const BassSettings& bass, const ProcessSpec& spec)
    : layout_(std::move(layout)), rate_(spec.rate), crossover_(bass.crossover),
      outputs_(layout_.size()) {
    if (bass.mode == BassMode::redirect && BassRedirect::applies_to(layout_))
        redirect_.emplace(bass, layout_, spec);

    constexpr double spare_seconds = 0.09; // Any change of distance fits: 30 m take 87 ms.
    const RenderControls controls = render_controls(layout_, bass);
    const std::size_t longest = std::ranges::max(alignment_for(controls).delays);
    gains_.assign(layout_.size(), RampedGain(1, spec.isa));
    delays_.assign(layout_.size(), VariableDelay(longest + frames_in(spare_seconds, rate_)));
    set_params(controls, 0);
}

Speakers::Alignment Speakers::alignment_for(const RenderControls& controls) const noexcept {
    const std::span speakers(controls.speakers.data(), layout_.size());
    Alignment alignment;
    for (const auto& speaker : speakers)
        alignment.farthest = std::max(alignment.farthest, speaker.distance);
    const auto wait_of = [&](const SpeakerControls& speaker) {
        return (alignment.farthest - speaker.distance) / speed_of_sound + speaker.delay / 1000;
    };
    double earliest = 0; // A delay cannot be negative, so the other loudspeakers wait instead.
    double latest = 0;
    for (const auto& speaker : speakers) {
        earliest = std::min(earliest, wait_of(speaker));
        latest = std::max(latest, speaker.delay / 1000);
    }
    for (std::size_t index = 0; index < speakers.size(); ++index)
        alignment.delays[index] = frames_in(wait_of(speakers[index]) - earliest, rate_);
    constexpr double crossover_cycles = 5; // It has decayed by more than 120 dB after these.
    alignment.tail =
        alignment.farthest / speed_of_sound + latest - earliest + crossover_cycles / crossover_;
    return alignment;
}

bool Speakers::needs_rebuild(const RenderControls& controls) const {
    return std::ranges::max(alignment_for(controls).delays) > delays_.front().capacity();
}

void Speakers::set_params(const RenderControls& controls, std::size_t ramp_frames) noexcept {
    const Alignment alignment = alignment_for(controls);
    for (std::size_t index = 0; index < layout_.size(); ++index) {
        const SpeakerControls& speaker = controls.speakers[index];
        const double gain = gain_from_db(
            speaker.gain + (layout_[index].is_subwoofer() ? controls.subwoofer_db : 0));
        gains_[index].set_target(
            (speaker.invert ? -gain : gain) * speaker.distance / alignment.farthest, ramp_frames);
        delays_[index].set_target(alignment.delays[index], ramp_frames);
    }
    tail_ = alignment.tail;
}

Inputs Speakers::process(Outputs feeds, std::size_t frames) noexcept {
    if (redirect_)
        redirect_->process(feeds, frames);
    for (std::size_t speaker = 0; speaker < layout_.size(); ++speaker) {
        gains_[speaker].scale(&feeds[speaker], 1, frames);
        outputs_[speaker] = delays_[speaker].process(feeds[speaker], frames);
    }
    return outputs_.data();
}

void Speakers::reset() noexcept {
    if (redirect_)
        redirect_->reset();
    reset_all(delays_);
}

} // namespace encircle
