#include "window/controls.hpp"

#include "window/file_row.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

constexpr double lowest_slider_db = -24; // Lower ones can be typed.

struct Steps {
    explicit Steps(const Domain& domain) {
        if (domain.unit == "dB")
            *this = {0.5, 3, 1};
        else if (domain.unit == "m" || domain.most <= 1)
            *this = {0.05, 0.25, 2};
        else if (domain.most > 1000)
            *this = {100, 1000, 0};
    }
    Steps(double small, double large, int places) : step(small), page(large), digits(places) {}

    double rounded(double number) const {
        const double scale = std::pow(10, digits);
        return std::round(number * scale) / scale;
    }

    double step = 1, page = 10;
    int digits = 0;
};

Gtk::Widget& flag_row(Model& model, const Field& field) {
    Gtk::Widget& row = action_row(translated(field.title), translated(field.help));
    add_control(row, flag_switch(model, field));
    return row;
}

Gtk::Widget& number_row(Model& model, const Field& field) {
    const Glib::ustring title = translated(field.title);
    Gtk::Widget& row =
        action_row(field.domain.unit.empty()
                       ? title
                       : Glib::ustring::compose("%1 (%2)", title, translated(field.domain.unit)),
                   translated(field.help));
    Gtk::SpinButton& spin = spin_button(model, field);
    if (field.domain.words.empty()) {
        add_control(row, spin);
        return row;
    }
    auto& both = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::VERTICAL);
    auto& automatic = *Gtk::make_managed<Gtk::CheckButton>(_("Automatic"));
    // Translators: %1 is a setting, such as "Width".
    set_accessible_name(automatic, Glib::ustring::compose(_("Automatic %1"), title));
    both.append(automatic);
    both.append(spin);
    both.set_margin_top(6);
    both.set_margin_bottom(6);
    add_suffix(row, both);
    follow(model, row, field.key, [&automatic, &spin](const Value& value) {
        automatic.set_active(!std::holds_alternative<double>(value));
        spin.set_visible(!automatic.get_active());
    });
    automatic.signal_toggled().connect([&model, &automatic, &spin, field] {
        model.set(field.key,
                  automatic.get_active() ? Value(field.domain.words[0]) : Value(spin.get_value()));
    });
    return row;
}

Gtk::Widget& words_row(Model& model, const Field& field) {
    std::vector<Choice> choices;
    const auto& words = field.domain.words;
    const auto& titles = field.domain.titles.size() == words.size() ? field.domain.titles : words;
    for (std::size_t index = 0; index < words.size(); ++index)
        choices.push_back({words[index], translated(titles[index])});
    Gtk::Widget& row = choice_row(
        model, translated(field.title),
        [&model, field, choices] {
            return Offer{choices, to_text(model.value(field.key).value_or(field.preset))};
        },
        [&model, key = field.key](const std::string& word) { model.set(key, word); });
    set_subtitle(row, translated(field.help));
    return row;
}

Gtk::Widget& text_row(Model& model, const Field& field) {
    Gtk::Widget& row = action_row(translated(field.title), translated(field.help));
    auto& entry = *Gtk::make_managed<Gtk::Entry>();
    entry.set_width_chars(10);
    add_control(row, entry);
    follow(model, row, field.key, [&entry](const Value& value) { entry.set_text(to_text(value)); });
    const auto apply = [&model, &entry, key = field.key] {
        model.set(key, entry.get_text().raw());
    };
    entry.signal_activate().connect(apply);
    const auto focus = Gtk::EventControllerFocus::create();
    focus->signal_leave().connect(sigc::track_obj(apply, entry, model));
    entry.add_controller(focus);
    return row;
}

} // namespace

void follow(Model& model, Gtk::Widget& owner, const std::function<void()>& show) {
    show();
    model.changed.connect(sigc::track_obj([show] { show(); }, owner));
}

void follow(Model& model, Gtk::Widget& owner, const std::string& key,
            const std::function<void(const Value&)>& show) {
    follow(model, owner, [&model, key, show, shown = std::optional<Value>()]() mutable {
        if (const auto value = model.value(key); value && std::exchange(shown, value) != value)
            show(*value);
    });
}

Gtk::Widget& setting_row(Model& model, const Field& field) {
    switch (field.domain.kind) {
    case Domain::Kind::flag:
        return flag_row(model, field);
    case Domain::Kind::number:
        return number_row(model, field);
    case Domain::Kind::choice:
        return words_row(model, field);
    case Domain::Kind::file:
        return file_row(model, field);
    case Domain::Kind::text:
        break;
    }
    return text_row(model, field);
}

Gtk::Switch& flag_switch(Model& model, const Field& field) {
    auto& toggle = *Gtk::make_managed<Gtk::Switch>();
    set_accessible_name(toggle, translated(field.title));
    follow(model, toggle, field.key,
           [&toggle](const Value& value) { toggle.set_active(std::get<bool>(value)); });
    toggle.property_active().signal_changed().connect(
        [&model, &toggle, key = field.key] { model.set(key, toggle.get_active()); });
    return toggle;
}

Gtk::SpinButton& spin_button(Model& model, const Field& field) {
    const Domain& domain = field.domain;
    const Steps steps(domain);
    // The start only shows when an automatic value is taken over by hand.
    const double start = steps.rounded(std::lerp(domain.least, domain.most, 1.0 / 6));
    auto& spin = *Gtk::make_managed<Gtk::SpinButton>(
        Gtk::Adjustment::create(start, domain.least, domain.most, steps.step, steps.page), 0,
        steps.digits);
    spin.set_update_policy(Gtk::SpinButton::UpdatePolicy::IF_VALID);
    set_accessible_name(spin, translated(field.title));
    follow(model, spin, field.key, [&spin](const Value& value) {
        if (const auto* number = std::get_if<double>(&value))
            spin.set_value(*number);
    });
    spin.signal_value_changed().connect([&model, &spin, steps, key = field.key] {
        // Merely passing through it rounds its value, and that is no change.
        const auto old = model.value(key);
        const auto* number = old ? std::get_if<double>(&*old) : nullptr;
        if (number != nullptr && steps.rounded(*number) != steps.rounded(spin.get_value()))
            model.set(key, steps.rounded(spin.get_value()));
    });
    return spin;
}

// A gesture would be cancelled by the widget's own. gtkmm 4.8 does not wrap this controller.
void report_drags(Model& model, Gtk::Widget& widget) {
    const auto take = +[](GtkEventController*, GdkEvent* event, Model* told) -> gboolean {
        const GdkEventType type = gdk_event_get_event_type(event);
        if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
            told->set_dragging(true);
        else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
                 type == GDK_GRAB_BROKEN)
            told->set_dragging(false);
        return GDK_EVENT_PROPAGATE;
    };
    GtkEventController* watcher = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(watcher, GTK_PHASE_CAPTURE);
    g_signal_connect(watcher, "event", G_CALLBACK(take), &model);
    gtk_widget_add_controller(widget.gobj(), watcher);
    widget.signal_unmap().connect(sigc::bind(sigc::mem_fun(model, &Model::set_dragging), false));
}

Gtk::Widget& slider_row(Model& model, const Field& field,
                        const std::function<double()>& automatic) {
    const Domain& domain = field.domain;
    const Steps steps(domain);
    auto& scale = *Gtk::make_managed<Gtk::Scale>(Gtk::Adjustment::create(
        0, std::max(domain.least, lowest_slider_db), domain.most, steps.step, steps.page));
    auto& amount = *Gtk::make_managed<Gtk::Label>();
    Gtk::Widget& row = action_row(translated(field.title));
    row.set_tooltip_text(translated(field.help));
    scale.set_size_request(140);
    amount.set_css_classes({"numeric", "dim-label"});
    amount.set_width_chars(7);
    amount.set_xalign(1);
    add_control(row, scale);
    add_suffix(row, amount);
    set_accessible_description(scale, translated(field.help));

    follow(model, row, [&model, &scale, &amount, field, automatic] {
        const Value value = model.value(field.key).value_or(field.preset);
        const auto* number = std::get_if<double>(&value);
        scale.set_value(number != nullptr ? *number : automatic());
        amount.set_text(number != nullptr ? amount_of(*number, field.domain) : _("Auto"));
    });
    report_drags(model, scale);
    scale.signal_value_changed().connect([&model, &scale, steps, key = field.key] {
        model.set(key, steps.rounded(std::round(scale.get_value() / steps.step) * steps.step));
    });
    return row;
}

Gtk::Widget& choice_row(Model& model, const Glib::ustring& title,
                        const std::function<Offer()>& offer,
                        const std::function<void(const std::string&)>& choose) {
    Gtk::Widget& row = titled_row(adw_combo_row_new(), title);
    auto* combo = ADW_COMBO_ROW(row.gobj());
    const auto shown = std::make_shared<Offer>();
    follow(model, row, [combo, shown, offer] {
        Offer next = offer();
        const auto index = static_cast<guint>(
            std::ranges::find(next.choices, next.chosen, &Choice::id) - next.choices.begin());
        if (index == next.choices.size())
            next.choices.push_back({next.chosen, next.chosen});
        if (std::exchange(*shown, next).choices != next.choices) {
            std::vector<Glib::ustring> labels;
            for (const auto& choice : next.choices)
                labels.emplace_back(choice.label);
            adw_combo_row_set_model(combo, G_LIST_MODEL(Gtk::StringList::create(labels)->gobj()));
        }
        if (adw_combo_row_get_selected(combo) != index)
            adw_combo_row_set_selected(combo, index);
    });
    row.connect_property_changed("selected", [combo, shown, choose] {
        if (const guint index = adw_combo_row_get_selected(combo); index < shown->choices.size())
            choose(std::string(shown->choices[index].id));
    });
    return row;
}

} // namespace encircle
