// Controls that are made from the table of settings, and follow the model both ways.
#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// Calls `show` now, and whenever the model has changed, for as long as `owner` lives.
void follow(Model& model, Gtk::Widget& owner, const std::function<void()>& show);

/// The same, but only when what `read` gives is new, so that what is being typed is left alone.
template <class Read, class Show>
void follow_news(Model& model, Gtk::Widget& owner, const Read& read, const Show& show) {
    follow(model, owner, [read, show, shown = std::optional<decltype(read())>()]() mutable {
        if (const auto now = read(); std::exchange(shown, now) != now)
            show(now);
    });
}

void follow(Model& model, Gtk::Widget& owner, const std::string& key,
            const std::function<void(const Value&)>& show);

/// Returns `widget`, which from now on shows only while `wanted`.
Gtk::Widget& shown_while(Model& model, Gtk::Widget& widget, const std::function<bool()>& wanted);

/// A row of the kind that suits the field, with its help and its way back to the default.
Gtk::Widget& setting_row(Model& model, const Field& field);

/// It shows while the user's value stands in place of the profile's. The focus goes on to
/// `control`.
Gtk::Button& default_button(Model& model, const Field& field, Gtk::Widget& control);

/// Tells the model while the pointer holds the widget.
void report_drags(Model& model, Gtk::Widget& widget);

/// It stands at `automatic()` while the value is a word.
Gtk::Widget& slider_row(Model& model, const Field& field, const std::function<double()>& automatic);

Gtk::Switch& flag_switch(Model& model, const Field& field);

/// It takes numbers as a profile does, so a length may be typed in any unit.
Gtk::SpinButton& spin_button(Model& model, const Field& field);

} // namespace encircle
