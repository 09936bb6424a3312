// A measurement's direct sound, taken apart into what can be interpolated.
#pragma once

#include "hrtf/head.hpp"

#include <array>

namespace encircle {

/// The pinna, the head and the shoulders have had their say by then.
constexpr double direct_sound_seconds = 0.004;

/// Half of the largest time difference that is taken in earnest. A large head has 0.9 ms in all.
constexpr double longest_ear_lead_seconds = 0.0005;

using EarSpectra = std::array<Response, 2>;
using EarPowers = std::array<Curve, 2>;

/// The direct sound in the bins of a transform of `size` at `rate`, with an arbitrary delay that
/// both ears share. Bins beyond the head's own band are zero.
EarSpectra direct_sound_of(const Head::Measurement& measurement, double head_rate, std::size_t size,
                           double rate);

EarPowers powers_in(const EarSpectra& ears);

/// What is taken out of a head's tone. The differences between the ears always stay.
enum class Flattening {
    diffuse_field,  ///< What all directions share
    each_direction, ///< All that is wider than a sixth of an octave, in the ears' summed power
};

/// Gives the measurements of one head the magnitudes with which they are played.
class EarShaper {
public:
    /// `diffuse` is the mean of all directions.
    EarShaper(const EarPowers& diffuse, Flattening flattening, double rate, double head_rate);

    std::array<Curve, 2> magnitudes_of(EarPowers powers) const;

private:
    void flatten(EarPowers& powers, const Curve& tone) const;

    Flattening flattening_;
    Curve diffuse_tone_, trust_in_bass_, top_;
    std::size_t highest_trusted_bin_;
};

struct AlignedEars {
    EarSpectra spectra; ///< Both begin at time 0.
    double lead;        ///< Frames by which the left ear is to be earlier, and the right later
};

/// Responses of these `magnitudes`, which with their lead have the difference of phase that
/// `measured` has in the band where it is heard.
AlignedEars aligned_ears(const std::array<Curve, 2>& magnitudes, const EarSpectra& measured,
                         double rate);

} // namespace encircle
