#pragma once

#include "dsp/filters/convolver.hpp"
#include "space/layout.hpp"

namespace encircle {

/// What kind of sound a virtual layout is fed.
enum class Programme {
    ears,     ///< Ear signals, which need no head
    stereo,   ///< Left and right as they are
    upmixed,  ///< Stereo, spread over five loudspeakers
    matrixed, ///< The same, but with the centre still in the front pair too
    surround, ///< Real surround channels
};

/// The gain that makes typical programme as loud after `responses` as it is before them, by the
/// weighting of ITU-R BS.1770. It allows for feeds that are alike adding up at an ear.
double loudness_matching_gain(const Layout& layout, std::span<const TapsPair> responses,
                              Programme programme, double rate);

} // namespace encircle
