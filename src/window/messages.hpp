// The messages of the daemon and the command, which come in English.
#pragma once

#include "window/answers.hpp"

#include <glibmm/ustring.h>

namespace encircle {

/// Chooses the user's language for gettext and for what follows here. Call it once, first of all.
void use_the_users_language();

/// In the user's language, with titles in the place of keys and of channels' names.
Glib::ustring in_plain_words(const std::string& message, const FieldTable& fields);

/// The same, with a capital.
Glib::ustring as_sentence(const std::string& message, const FieldTable& fields);

} // namespace encircle
