// What `encircle calibrate` needs of PulseAudio. The functions are those of pipewire/measuring.hpp.
#pragma once

#include "calibrate/duplex.hpp"
#include "profile/matching.hpp"

#include <functional>

namespace encircle {

std::vector<Microphone> microphones_on_pulse();
std::unique_ptr<Duplex> open_on_pulse(const Device& device, const Microphone& microphone);
void hush_on_pulse(const Device& device, const std::function<void()>& hushed, int until);

} // namespace encircle
