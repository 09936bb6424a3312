#pragma once

#include "dsp/filters/convolver.hpp"
#include "render/headphones/programme.hpp"

namespace encircle {

/// The gain that makes the model programme, as pink noise, as loud after `responses` as it is
/// before them, by the weighting of ITU-R BS.1770. Feeds that are alike add up at an ear.
double loudness_matching_gain(const Layout& layout, std::span<const TapsPair> responses,
                              Programme programme, double rate);

} // namespace encircle
