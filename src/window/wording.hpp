// Names and values in the user's language.
#pragma once

#include "window/answers.hpp"

#include <glibmm/i18n.h>
#include <glibmm/ustring.h>

namespace encircle {

/// For the words of the table of settings, which the daemon sends in English.
Glib::ustring translated(const std::string& phrase);

/// A message of the daemon or the command, as it should stand in the window.
Glib::ustring as_sentence(std::string message);

/// Such as "Front Left" or "Virtual Centre".
Glib::ustring title_of(const Loudspeaker& speaker);

/// Such as "30° to the left, 2 m away".
Glib::ustring place_of(const Loudspeaker& speaker);

/// Such as "+3 dB" or "40%".
Glib::ustring amount_of(double number, const Domain& domain);

/// Of the part of a key before its dot.
Glib::ustring section_title(const std::string& section);

} // namespace encircle
