#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// The everyday controls, beside the room.
Gtk::Widget& make_panel(Model& model);

} // namespace encircle
