// Which stages a profile calls for. It has been fitted to its device.
#pragma once

#include "engine/engine.hpp"

namespace encircle {

/// Empty if the profile plays on the real loudspeakers.
Layout virtual_layout(const Profile& profile, const Ports& ports);

/// Whether it asks for loudspeakers that stay put while the head turns.
bool listener_turns(const Profile& profile);

std::unique_ptr<Renderer> make_renderer(const Profile& profile, const Assets& assets,
                                        const Ports& ports, const ProcessSpec& spec);

/// The EQ files that follow the renderer. They belong to `assets`.
std::vector<EqUse> eq_uses(const Profile& profile, const Assets& assets);

/// Whether the sound is delayed while the speech in it is found. The dialogue control then builds a
/// new engine when it leaves 0 dB or returns there, so that nobody else pays for that delay.
bool waits_for_speech(const Profile& profile, const Ports& ports);

/// What turns the inputs into the feeds of the renderer's `layout`.
std::unique_ptr<Upmixer> make_front_end(const Profile& profile, const Layout& layout,
                                        const Ports& ports, const ProcessSpec& spec);

} // namespace encircle
