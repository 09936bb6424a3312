#pragma once

#include "dsp/block_kernels.hpp"
#include "dsp/planes.hpp"
#include "space/vbap.hpp"

namespace encircle {

/// Sends one signal to the feeds with fixed gains.
class Send {
public:
    Send(const Gains& gains, Isa isa) : blocks_(kernels_for<BlockKernels>(isa)) {
        for (std::size_t feed = 0; feed < gains.size(); ++feed)
            if (gains[feed] != 0)
                taps_.push_back({feed, static_cast<float>(gains[feed])});
    }

    void add(const float* signal, Outputs feeds, std::size_t frames) const noexcept {
        for (const auto& tap : taps_)
            blocks_.add(signal, tap.gain, feeds[tap.feed], frames);
    }

private:
    struct Tap {
        std::size_t feed;
        float gain;
    };
    BlockKernels blocks_;
    std::vector<Tap> taps_;
};

inline Gains scaled(Gains gains, double factor) {
    for (double& gain : gains)
        gain *= factor;
    return gains;
}

} // namespace encircle
