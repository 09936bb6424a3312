#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// Buttons for music, film and games. The one whose values are all in use is down.
Gtk::Widget& starting_points(Model& model);

} // namespace encircle
