#pragma once

#include "app/model.hpp"
#include "app/widgets.hpp"

namespace encircle {

/// Opens a window with a row for each key in the table of settings.
void show_advanced(Model& model, Gtk::Window& parent);

} // namespace encircle
