// What the dialogue control does to speech and to music. docs/measurements.md defines the figures.
#pragma once

#include "support/audio.hpp"

#include <functional>

namespace encircle {

/// A real voice, from sound-theme-freedesktop, and a generated band that is as loud and has a
/// player in the middle. The networks were trained on neither.
struct Film {
    Film(std::uint64_t seed, double seconds);

    Audio speech, music;
};

struct Clarity {
    double speech_db;      ///< The change of the speech in the mix
    double speech_gain_db; ///< The same, over that of the music under it
    double music_alone_db; ///< The change of the music when nobody speaks
    double flutter_db; ///< How far that of the music under speech jumps from one 40 ms to the next
};

using Playing = std::function<Audio(const Audio&)>;
Clarity measure_clarity(const Playing& raised, const Playing& plain, const Film& film);

} // namespace encircle
