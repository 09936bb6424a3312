#pragma once

#include "files/ffmpeg/library.hpp"
#include "space/channel.hpp"

namespace encircle {

/// Empty if the loudspeakers are not known, as for ambisonics.
Channels channels_of(const AVChannelLayout& layout);

/// Turns decoded frames into interleaved floats, all with the rate and the channels of the first.
class FrameConverter {
public:
    explicit FrameConverter(const AVFrame& first);

    /// False if FFmpeg cannot convert such a frame.
    bool append(const AVFrame& frame, std::vector<float>& samples);

    /// Appends what the resampler still holds.
    void finish(std::vector<float>& samples);

private:
    bool adapt_to(const AVFrame& frame);
    bool convert(const AVFrame* frame, std::vector<float>& samples);

    // Only their formats matter. A frame owns its channel layout.
    AvFrame target_;
    AvFrame source_;
    AvHandle<SwrContext, swr_free> resampler_;
};

} // namespace encircle
