#include "files/ffmpeg/frame_converter.hpp"

namespace encircle {
namespace {

std::optional<Channel> from_ffmpeg(AVChannel position) {
    if (position >= AV_CHAN_FRONT_LEFT && position <= AV_CHAN_TOP_BACK_RIGHT)
        return static_cast<Channel>(position); // Both are in WAV order.
    if (position == AV_CHAN_STEREO_LEFT || position == AV_CHAN_STEREO_RIGHT)
        return position == AV_CHAN_STEREO_LEFT ? Channel::FL : Channel::FR;
    std::array<char, 16> name{};
    av_channel_name(name.data(), name.size(), position);
    return find_channel(name.data());
}

AvFrame format_of(const AVFrame& frame) {
    AvFrame copy(allocated(av_frame_alloc()));
    copy->format = frame.format;
    copy->sample_rate = frame.sample_rate;
    if (av_channel_layout_copy(&copy->ch_layout, &frame.ch_layout) < 0)
        throw std::bad_alloc();
    return copy;
}

} // namespace

Channels channels_of(const AVChannelLayout& layout) {
    const auto count = static_cast<unsigned>(layout.nb_channels);
    if (layout.order == AV_CHANNEL_ORDER_UNSPEC || count == 1)
        return customary_channels(count);
    Channels channels;
    for (unsigned index = 0; index < count; ++index) {
        const auto channel = from_ffmpeg(av_channel_layout_channel_from_index(&layout, index));
        if (!channel || contains(channels, *channel))
            return {};
        channels.push_back(*channel);
    }
    return channels;
}

FrameConverter::FrameConverter(const AVFrame& first) : target_(format_of(first)) {}

bool FrameConverter::append(const AVFrame& frame, std::vector<float>& samples) {
    if (!resampler_ || frame.format != source_->format ||
        frame.sample_rate != source_->sample_rate ||
        av_channel_layout_compare(&frame.ch_layout, &source_->ch_layout) != 0) {
        finish(samples);
        if (!adapt_to(frame))
            return false;
    }
    return convert(&frame, samples);
}

void FrameConverter::finish(std::vector<float>& samples) {
    if (resampler_)
        convert(nullptr, samples);
    resampler_.reset();
}

bool FrameConverter::adapt_to(const AVFrame& frame) {
    source_ = format_of(frame);
    SwrContext* made = nullptr;
    const int status = swr_alloc_set_opts2(
        &made, &target_->ch_layout, AV_SAMPLE_FMT_FLT, target_->sample_rate, &source_->ch_layout,
        static_cast<AVSampleFormat>(frame.format), frame.sample_rate, 0, nullptr);
    resampler_.reset(made);
    if (status < 0 || swr_init(made) < 0)
        resampler_.reset();
    return resampler_ != nullptr;
}

bool FrameConverter::convert(const AVFrame* frame, std::vector<float>& samples) {
    const int given = frame != nullptr ? frame->nb_samples : 0;
    const int room = swr_get_out_samples(resampler_.get(), given);
    if (room <= 0)
        return room == 0;
    const auto count = static_cast<std::size_t>(target_->ch_layout.nb_channels);
    const std::size_t before = samples.size();
    samples.resize(before + static_cast<std::size_t>(room) * count);
    auto* output = reinterpret_cast<std::uint8_t*>(samples.data() + before);
    auto* input = const_cast<const std::uint8_t**>(frame ? frame->extended_data : nullptr);
    const int made = swr_convert(resampler_.get(), &output, room, input, given);
    samples.resize(before + static_cast<std::size_t>(std::max(made, 0)) * count);
    return made >= 0;
}

} // namespace encircle
