#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// Opens a window with a row for each key in the table of settings.
void show_advanced(Model& model, Gtk::Window& parent);

} // namespace encircle
