#include "engine/padding.hpp"

namespace encircle {
namespace {

constexpr double seconds_to_decide = 1;
constexpr double seconds_to_doubt_surround = 600;
constexpr float audible = 1e-4F; // Above the dither of 16 bits

} // namespace

PaddingDetector::PaddingDetector(const Channels& inputs)
    : blocks_(kernels_for<BlockKernels>(best_isa())),
      channels_(inputs.size() > 2 && inputs[0] == Channel::FL && inputs[1] == Channel::FR
                    ? inputs.size()
                    : 0) {}

bool PaddingDetector::listen(Inputs in, std::size_t frames, double rate) noexcept {
    if (channels_ == 0)
        return false;
    if (forget_.exchange(false)) {
        heard_surround_ = false;
        front_only_seconds_ = 0;
    }
    const auto sounds = [&](const float* channel) {
        return blocks_.peak(channel, frames) > audible;
    };
    if (std::any_of(in + 2, in + channels_, sounds)) {
        heard_surround_ = true;
        front_only_seconds_ = 0;
    } else if (std::any_of(in, in + 2, sounds)) {
        front_only_seconds_ += static_cast<double>(frames) / rate;
    }
    const bool padded =
        front_only_seconds_ >= (heard_surround_ ? seconds_to_doubt_surround : seconds_to_decide);
    return padded_.exchange(padded) != padded;
}

} // namespace encircle
