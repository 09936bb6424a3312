#pragma once

#include "app/model.hpp"
#include "app/widgets.hpp"

namespace encircle {

/// Buttons for music, film and games. The one whose values are all in use is down.
Gtk::Widget& starting_points(Model& model);

} // namespace encircle
