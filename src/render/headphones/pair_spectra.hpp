// The spectra of two-channel responses, and the power that sounds have after them.
#pragma once

#include "dsp/filters/convolver.hpp"
#include "space/vbap.hpp"

#include <array>

namespace encircle {

using PairSpectrum = std::array<Response, 2>; ///< Left and right

/// Above this, measuring loudspeakers and resamplers roll off, and a head's response is noise.
inline double highest_trusted_hertz(double rate) {
    return std::min(16000.0, 0.45 * rate);
}

/// A size of transform that holds `pairs`, and an equaliser's ringing after them.
std::size_t design_size(std::span<const TapsPair> pairs, double rate);

std::vector<PairSpectrum> spectra_of(std::span<const TapsPair> pairs, std::size_t size);

/// The power in both channels of unrelated white `sounds`, each with a gain for each spectrum.
Curve power_of(std::span<const PairSpectrum> spectra, std::span<const Gains> sounds);

} // namespace encircle
