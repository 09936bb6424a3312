// Loudness by libebur128, which shares no code with the product.
#pragma once

#include "support/audio.hpp"

#include <ebur128.h>

namespace encircle {

/// What `read` gives for `audio`, whose channels are those of stereo or 5.1.
inline double ebur128_figure(const Audio& audio, double rate, int mode,
                             int (*read)(ebur128_state*, double*)) {
    ebur128_state* meter =
        ebur128_init(static_cast<unsigned>(audio.size()), static_cast<unsigned long>(rate), mode);
    for (unsigned channel = 0; channel < audio.size(); ++channel) // LFE, then the surrounds
        ebur128_set_channel(meter, channel,
                            channel == 3                   ? EBUR128_UNUSED
                            : channel == 4 || channel == 5 ? EBUR128_Mp110
                                                           : EBUR128_Mp030);
    Signal interleaved;
    for (std::size_t n = 0; n < audio[0].size(); ++n)
        for (const auto& channel : audio)
            interleaved.push_back(channel[n]);
    ebur128_add_frames_float(meter, interleaved.data(), audio[0].size());
    double figure = 0;
    read(meter, &figure);
    ebur128_destroy(&meter);
    return figure;
}

/// In LUFS.
inline double loudness_of(const Audio& audio, double rate = test_rate) {
    return ebur128_figure(audio, rate, EBUR128_MODE_I, ebur128_loudness_global);
}

/// In LU, by EBU Tech 3342.
inline double loudness_range_of(const Audio& audio, double rate = test_rate) {
    return ebur128_figure(audio, rate, EBUR128_MODE_LRA, ebur128_loudness_range);
}

} // namespace encircle
