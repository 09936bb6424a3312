#include "files/frame_decoder.hpp"

#include <algorithm>
#include <utility>

namespace encircle {

std::size_t FrameDecoder::read(float* samples, std::size_t most) {
    while (!has_ended_ && ready_frames() < most + held_back_)
        has_ended_ = !advance();
    std::size_t done = 0;
    while (!parts_.empty() && is_present(parts_.front())) {
        Part& part = parts_.front();
        const auto silent =
            static_cast<std::size_t>(std::min<std::uint64_t>(part.silence, most - done));
        const std::size_t frames = std::min(part.frames(), most - done - silent);
        samples = std::fill_n(samples, silent * part.count, 0.F);
        samples = std::copy_n(part.samples.data() + part.taken, frames * part.count, samples);
        part.silence -= silent;
        part.taken += frames * part.count;
        done += silent + frames;
        if (done == most || parts_.size() == 1)
            break;
        parts_.pop_front();
    }
    frames_read_ += done;
    return done;
}

bool FrameDecoder::next_part() {
    if (parts_.empty() || is_present(parts_.front()))
        return false;
    facts_.channel_count = parts_.front().count;
    facts_.layout = parts_.front().layout;
    return true;
}

bool FrameDecoder::find_first_part() {
    while (!has_ended_ && parts_.empty())
        has_ended_ = !advance();
    return next_part();
}

void FrameDecoder::begin_part(std::size_t count, const FileLayout& layout, std::uint64_t silence) {
    parts_.push_back({count, layout, silence});
}

std::vector<float>& FrameDecoder::samples() {
    Part& part = parts_.back();
    part.samples.erase(part.samples.begin(),
                       part.samples.begin() + static_cast<long>(std::exchange(part.taken, 0)));
    return part.samples;
}

void FrameDecoder::drop_last_frames(std::size_t frames) {
    if (Part& part = parts_.back(); frames <= part.frames())
        part.samples.resize(part.samples.size() - frames * part.count);
}

std::uint64_t FrameDecoder::ready_frames() const {
    std::uint64_t frames = 0;
    for (const Part& part : parts_)
        frames += part.silence + part.frames();
    return frames;
}

double FrameDecoder::decoded_seconds() const {
    return parts_.empty() ? 0 : static_cast<double>(frames_read_ + ready_frames()) / facts_.rate;
}

} // namespace encircle
