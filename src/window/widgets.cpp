#include "window/widgets.hpp"

namespace encircle {

void set_accessible_name(Gtk::Widget& widget, const Glib::ustring& name) {
    auto* accessible = GTK_ACCESSIBLE(widget.gobj());
    gtk_accessible_reset_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, name.c_str(), -1);
}

void set_accessible_description(Gtk::Widget& widget, const Glib::ustring& description) {
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget.gobj()),
                                   GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description.c_str(), -1);
}

void set_css_class(Gtk::Widget& widget, const char* name, bool on) {
    on ? widget.add_css_class(name) : widget.remove_css_class(name);
}

Gtk::Widget& titled_row(GtkWidget* made, const Glib::ustring& title) {
    adw_preferences_row_set_use_markup(ADW_PREFERENCES_ROW(made), FALSE);
    adw_preferences_row_set_title(ADW_PREFERENCES_ROW(made), title.c_str());
    Gtk::Widget& row = wrapped(made);
    set_accessible_name(row, title);
    return row;
}

Gtk::Widget& action_row(const Glib::ustring& title, const Glib::ustring& subtitle) {
    Gtk::Widget& row = titled_row(adw_action_row_new(), title);
    set_subtitle(row, subtitle);
    row.set_focusable(false); // Tab goes straight to its controls.
    return row;
}

void set_subtitle(Gtk::Widget& row, const Glib::ustring& subtitle) {
    adw_action_row_set_subtitle(ADW_ACTION_ROW(row.gobj()), subtitle.c_str());
}

void add_suffix(Gtk::Widget& row, Gtk::Widget& suffix) {
    suffix.set_valign(Gtk::Align::CENTER);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row.gobj()), suffix.gobj());
}

void add_control(Gtk::Widget& row, Gtk::Widget& control) {
    add_suffix(row, control);
    adw_action_row_set_activatable_widget(ADW_ACTION_ROW(row.gobj()), control.gobj());
    set_accessible_name(control, adw_preferences_row_get_title(ADW_PREFERENCES_ROW(row.gobj())));
}

Gtk::Widget& group(const Glib::ustring& title) {
    GtkWidget* made = adw_preferences_group_new();
    adw_preferences_group_set_title(ADW_PREFERENCES_GROUP(made),
                                    Glib::Markup::escape_text(title).c_str());
    return wrapped(made);
}

void add_to_group(Gtk::Widget& group, Gtk::Widget& row) {
    adw_preferences_group_add(ADW_PREFERENCES_GROUP(group.gobj()), row.gobj());
}

Gtk::Button& icon_button(const char* icon, const Glib::ustring& name) {
    auto& button = *Gtk::make_managed<Gtk::Button>();
    button.set_icon_name(icon);
    button.set_tooltip_text(name);
    button.add_css_class("flat");
    set_accessible_name(button, name);
    return button;
}

void name_mnemonic_button(Gtk::Button& button) {
    set_accessible_name(button, dynamic_cast<Gtk::Label&>(*button.get_child()).get_text());
}

void name_menu_button(Gtk::MenuButton& button, const Glib::ustring& name) {
    button.set_tooltip_text(name);
    set_accessible_name(button, name);
    set_accessible_name(*button.get_first_child(), name); // This is what takes the focus.
}

// A toast's own title is one line, which would cut a cause short.
AdwToast* plain_toast(const Glib::ustring& text) {
    auto& label = *Gtk::make_managed<Gtk::Label>(text);
    label.set_wrap();
    label.set_wrap_mode(Pango::WrapMode::WORD_CHAR);
    label.set_max_width_chars(50);
    AdwToast* toast = adw_toast_new("");
    adw_toast_set_custom_title(toast, GTK_WIDGET(label.gobj()));
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_set_timeout(toast, 5 + static_cast<guint>(text.size() / 25));
    return toast;
}

Gtk::Label& caption(const Glib::ustring& text) {
    auto& label = *Gtk::make_managed<Gtk::Label>(text);
    label.set_css_classes({"caption", "dim-label"});
    label.set_wrap();
    return label;
}

} // namespace encircle
