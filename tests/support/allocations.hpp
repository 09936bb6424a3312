#pragma once

#include <cstddef>
#include <functional>

namespace encircle {

/// How often this thread takes or frees memory during `action`, in any library.
std::size_t allocations_in(const std::function<void()>& action);

} // namespace encircle
