// Controls that are made from the table of settings, and follow the model both ways.
#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// Calls `show` now, and whenever the model has changed, for as long as `owner` lives.
void follow(Model& model, Gtk::Widget& owner, const std::function<void()>& show);

/// The same, but only when the key's value is new, so that what is being typed is left alone.
void follow(Model& model, Gtk::Widget& owner, const std::string& key,
            const std::function<void(const Value&)>& show);

/// A row of the kind that suits the field, with its help.
Gtk::Widget& setting_row(Model& model, const Field& field);

/// Tells the model while the pointer holds the widget.
void report_drags(Model& model, Gtk::Widget& widget);

/// It stands at `automatic()` while the value is a word.
Gtk::Widget& slider_row(Model& model, const Field& field, const std::function<double()>& automatic);

Gtk::Switch& flag_switch(Model& model, const Field& field);
Gtk::SpinButton& spin_button(Model& model, const Field& field);

struct Offer {
    std::vector<Choice> choices;
    std::string chosen; ///< It is added if it is not among them.
};
Gtk::Widget& choice_row(Model& model, const Glib::ustring& title,
                        const std::function<Offer()>& offer,
                        const std::function<void(const std::string&)>& choose);

} // namespace encircle
