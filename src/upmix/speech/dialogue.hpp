// The dialogue control: the speech that a network finds is added to the sound, or taken from it.
#pragma once

#include "upmix/upmixer.hpp"

namespace encircle {

/// Whether the method takes as long as finding the speech does, and leaves a centred source's
/// waveform as it is. Then the two can work side by side.
bool hides_speech_latency(const UpmixSettings& settings);

/// For such a method's `upmixer`. It adds no latency, and at 0 dB no work.
std::unique_ptr<Upmixer> with_dialogue_beside(std::unique_ptr<Upmixer> upmixer,
                                              const UpmixPlan& plan);

/// For any `upmixer` of `inputs`, which all wait for the speech. That is looked for in the centre
/// channel if there is one, and else in the front pair.
std::unique_ptr<Upmixer> with_dialogue_before(std::unique_ptr<Upmixer> upmixer,
                                              const UpmixPlan& plan, const Channels& inputs);

} // namespace encircle
