#pragma once

#include "support/process.hpp"

namespace encircle {

/// A sound card on a private PipeWire, with the profiles that were recorded from a USB card. In
/// stereo, where it starts, it shows the device "card.2", in 5.1 "card.6", and in others none.
class StandInCard {
public:
    explicit StandInCard(const Environment& environment);
    StandInCard(const StandInCard&) = delete;
    StandInCard& operator=(const StandInCard&) = delete;
    ~StandInCard();

private:
    struct Device;
    std::unique_ptr<Device> device_;
};

} // namespace encircle
