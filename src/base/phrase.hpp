#pragma once

namespace encircle {

/// Marks a phrase for xgettext. The settings window translates it when it shows it.
constexpr const char* N_(const char* phrase) {
    return phrase;
}

} // namespace encircle
