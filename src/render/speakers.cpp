#include "render/speakers.hpp"

namespace encircle {

Speakers::Speakers(Layout layout, const BassSettings& bass, const Setup& setup)
    : layout_(std::move(layout)), blocks_(kernels_for<BlockKernels>(setup.isa)),
      outputs_(layout_.size()) {
    if (bass.mode == BassMode::redirect && BassRedirect::applies_to(layout_))
        redirect_.emplace(bass, layout_, setup);

    double farthest = 0;
    for (const auto& speaker : layout_)
        farthest = std::max(farthest, speaker.distance);
    for (const auto& speaker : layout_) {
        const double subwoofer_db = bass.level + lfe_convention_db - bass.lfe_boost;
        const double gain =
            gain_from_db(speaker.gain + (speaker.is_subwoofer() ? subwoofer_db : 0));
        gains_.push_back(static_cast<float>(gain * speaker.distance / farthest));
        delays_.emplace_back(frames_in((farthest - speaker.distance) / speed_of_sound, setup.rate));
    }
    constexpr double crossover_cycles = 5; // It has decayed by more than 120 dB after these.
    tail_ = farthest / speed_of_sound + crossover_cycles / bass.crossover;
}

Inputs Speakers::process(Outputs feeds, std::size_t frames) noexcept {
    if (redirect_)
        redirect_->process(feeds, frames);
    for (std::size_t speaker = 0; speaker < layout_.size(); ++speaker) {
        if (gains_[speaker] != 1)
            blocks_.scale(feeds[speaker], gains_[speaker], feeds[speaker], frames);
        outputs_[speaker] = delays_[speaker].process(feeds[speaker], frames);
    }
    return outputs_.data();
}

} // namespace encircle
