#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// Shows the file in use, chooses another, and gives the cause when that cannot be used.
Gtk::Widget& file_row(Model& model, const Field& field);

/// Shows `chooser` over `parent`'s window, and passes the path on unless it is dismissed.
void choose_file(const Glib::RefPtr<Gtk::FileChooserNative>& chooser, Gtk::Widget& parent,
                 const sigc::slot<void(const std::string&)>& chosen);

} // namespace encircle
