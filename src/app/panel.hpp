#pragma once

#include "app/model.hpp"
#include "app/widgets.hpp"

namespace encircle {

/// The everyday controls, beside the room.
Gtk::Widget& make_panel(Model& model);

} // namespace encircle
