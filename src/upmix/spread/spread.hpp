// Real surround, spread to the loudspeakers that it has no channels for.
#pragma once

#include "upmix/upmixer.hpp"

namespace encircle {

/// Like `make_remap`, for `channels` of which the programme does not have those in `unused`.
/// Without `settings.surround` it only has the latency that it would have with it.
std::unique_ptr<Upmixer> make_spread(const UpmixPlan& plan, const Channels& channels,
                                     const Channels& unused);

} // namespace encircle
