// Generated sounds. Sources have an RMS of `source_level`, low enough that no limiter acts.
#pragma once

#include "support/audio.hpp"

namespace encircle {

constexpr double source_level = 0.03;

Signal white_noise(std::uint64_t seed, std::size_t frames);

/// From 100 Hz to 16 kHz.
Signal pink_noise(std::uint64_t seed, double seconds, double rate = test_rate);
Signal tone(double hertz, double seconds, double rate = test_rate);

/// Syllables of gliding pitch through formants, with hisses and pauses between.
Signal voice(std::uint64_t seed, double seconds, double rate = test_rate);

/// Held notes with vibrato, on vowels that change with them. `detune` scales the pitch of the same
/// tune.
Signal singing(std::uint64_t seed, double seconds, double detune = 1);

/// Plucked notes around `hertz`. `detune` scales the pitch of the same tune.
Signal melody(std::uint64_t seed, double hertz, double seconds, double rate = test_rate,
              double detune = 1);

/// Unrelated noises, left and right.
Audio diffuse_noise(std::uint64_t seed, double seconds, double rate = test_rate);
Audio applause(std::uint64_t seed, double seconds);

/// By the tangent law, on a pair at ±30 degrees.
Audio panned(const Signal& source, double azimuth);

/// A room's reverberation, without the direct sound.
Audio reverberation(const Signal& source, std::uint64_t seed, double decay_seconds,
                    double rate = test_rate);

/// A centred voice and two panned instruments, in a room 10 dB down.
struct Band {
    explicit Band(std::uint64_t seed, double seconds = 4, double rate = test_rate);

    Audio singer, left_player, right_player, room;

    Audio mix() const { return singer + left_player + right_player + room; }
};

} // namespace encircle
