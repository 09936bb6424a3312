// Whole signals in memory, and measurements on them.
#pragma once

#include "dsp/spectra/design.hpp"
#include "dsp/units.hpp"
#include "space/layout.hpp"

namespace encircle {

using Signal = std::vector<float>;
using Audio = std::vector<Signal>; ///< Planar

constexpr double test_rate = 48000;

std::vector<const float*> inputs_of(const Audio& audio, std::size_t offset = 0);
std::vector<float*> outputs_of(Audio& audio, std::size_t offset = 0);

Signal operator*(double gain, Signal signal);
Signal operator+(Signal one, const Signal& other);
Signal operator-(const Signal& one, const Signal& other);
Audio operator*(double gain, Audio audio);
Audio operator+(Audio one, const Audio& other);
Audio operator-(const Audio& one, const Audio& other);

/// Frames `from` up to `to`; what lies past the end is silence.
Signal slice(const Signal& signal, std::size_t from, std::size_t to);
Audio slice(const Audio& audio, std::size_t from, std::size_t to);
Signal late(const Signal& signal, std::size_t frames);
Audio followed_by(Audio first, const Audio& second);
Audio pick(const Audio& audio, const SpeakerList& channels);
Signal sum_of(const Audio& audio);

double energy_of(const Audio& audio);
float peak_of(const Audio& audio);

/// A power ratio in decibels, held to ±200.
double db(double ratio);

template <class Part, class Whole>
double level_db(const Part& part, const Whole& whole) {
    return db(energy_of(part) / energy_of(whole));
}

/// How far under `wanted` the difference lies, in decibels.
template <class Sound>
double error_db(const Sound& got, const Sound& wanted) {
    return level_db(got - wanted, wanted);
}

/// The energy in each third of an octave from `low` to `high`, summed over the channels.
Curve third_octaves(const Audio& audio, double low, double high, double rate = test_rate);
double band_energy(const Audio& audio, double low, double high, double rate = test_rate);

/// The largest change of any third of an octave from the median change, in decibels.
double colouring_db(const Audio& after, const Audio& before, double low, double high,
                    double rate = test_rate);

struct Likeness {
    double value; ///< Normalised cross-correlation
    long lag;     ///< Frames by which the first signal follows the second
};
Likeness likeness(const Signal& one, const Signal& other, std::size_t most_lag);

/// The azimuth of the sum of the loudspeakers' directions, each weighted by its RMS.
double direction_of(const Audio& feeds, const Layout& layout);

/// The largest second difference: small for smooth low tones, large at a click.
double roughness(const Audio& audio);

} // namespace encircle
