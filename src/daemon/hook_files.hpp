// The linking hook for WirePlumber 0.5, in the user's own folders.
#pragma once

#include "base/message.hpp"
#include "policy/server_view.hpp"

namespace encircle {

bool user_has_hook();

/// Throws an Error unless WirePlumber 0.5 runs. Returns what the user has to do next.
Message install_hook(const ServerView& view);
Message remove_hook();

} // namespace encircle
