#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace encircle {

/// A failure whose message is written for the user: it names the place and the cause.
class Error : public std::runtime_error {
public:
    template <class... Args>
    explicit Error(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

} // namespace encircle
