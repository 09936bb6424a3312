#include "render/loudspeakers/speakers.hpp"

namespace encircle {

Speakers::Speakers(Layout layout, const BassSettings& bass, const ProcessSpec& spec)
    : layout_(std::move(layout)), outputs_(layout_.size()) {
    if (bass.mode == BassMode::redirect && BassRedirect::applies_to(layout_))
        redirect_.emplace(bass, layout_, spec);

    for (const auto& speaker : layout_)
        farthest_ = std::max(farthest_, speaker.distance);
    for (const auto& speaker : layout_) {
        gains_.emplace_back(1, spec.isa);
        delays_.emplace_back(frames_in((farthest_ - speaker.distance) / speed_of_sound, spec.rate));
    }
    steer(render_controls(layout_, bass), 0);
    constexpr double crossover_cycles = 5; // It has decayed by more than 120 dB after these.
    tail_ = farthest_ / speed_of_sound + crossover_cycles / bass.crossover;
}

void Speakers::steer(const RenderControls& controls, std::size_t ramp_frames) noexcept {
    for (std::size_t index = 0; index < layout_.size(); ++index) {
        const Speaker& speaker = layout_[index];
        const double gain = gain_from_db(controls.trims[index] +
                                         (speaker.is_subwoofer() ? controls.subwoofer_db : 0));
        gains_[index].aim(gain * speaker.distance / farthest_, ramp_frames);
    }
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

} // namespace encircle
