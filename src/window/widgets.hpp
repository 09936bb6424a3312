// libadwaita has no C++ binding. These make its widgets as managed gtkmm ones, and see to it that
// text is never read as markup.
#pragma once

#include <adwaita.h>
#include <gtkmm.h>

namespace encircle {

/// Takes over a new widget.
inline Gtk::Widget& wrapped(GtkWidget* made) {
    return *Gtk::manage(Glib::wrap(made));
}

void set_accessible_name(Gtk::Widget& widget, const Glib::ustring& name);
void set_accessible_description(Gtk::Widget& widget, const Glib::ustring& description);
void set_css_class(Gtk::Widget& widget, const char* name, bool on);

/// `made` is any new kind of AdwPreferencesRow.
Gtk::Widget& titled_row(GtkWidget* made, const Glib::ustring& title);
Gtk::Widget& action_row(const Glib::ustring& title, const Glib::ustring& subtitle = "");
void set_subtitle(Gtk::Widget& row, const Glib::ustring& subtitle);
void add_suffix(Gtk::Widget& row, Gtk::Widget& suffix);

/// A suffix that takes the row's title for its name, and the row's clicks.
void add_control(Gtk::Widget& row, Gtk::Widget& control);

Gtk::Widget& group(const Glib::ustring& title = "");
void add_to_group(Gtk::Widget& group, Gtk::Widget& row);

Gtk::Button& icon_button(const char* icon, const Glib::ustring& name);
/// GTK 4.8 would read its label out twice, once with the underscore.
void name_mnemonic_button(Gtk::Button& button);
void name_menu_button(Gtk::MenuButton& button, const Glib::ustring& name);
AdwToast* plain_toast(const Glib::ustring& text);
Gtk::Label& caption(const Glib::ustring& text);

} // namespace encircle
