#include "window/controls.hpp"

#include "base/error.hpp"
#include "window/choice_row.hpp"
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

Glib::ustring number_text(double number, const Domain& domain) {
    if (domain.unit == "m")
        return length_of(number);
    const Steps steps(domain);
    // printf has the user's decimal mark and, unlike a stream, no mark for thousands.
    return Glib::ustring::sprintf("%.*f", steps.rounded(number) == number ? steps.digits : 2,
                                  number);
}

/// Throws an Error with the cause.
double typed_number(const Glib::ustring& typed, const Domain& domain) {
    const bool is_bare = typed.find_first_not_of("0123456789., ") == Glib::ustring::npos;
    const Value value = Domain{domain.kind, domain.least, domain.most, domain.unit}.interpret(
        typed.raw() + (is_bare && domain.unit == "m" && uses_feet() ? " ft" : ""), {});
    return std::get<double>(value);
}

RowContent& row_with(Model& model, const Field& field, const Glib::ustring& title,
                     Gtk::Widget& control) {
    RowContent& content = row(title, translated(field.help));
    content.add(default_button(model, field, control));
    content.add_control(control);
    return content;
}

Gtk::Widget& number_row(Model& model, const Field& field) {
    const Glib::ustring title = translated(field.title);
    const std::string& unit = field.domain.unit;
    Gtk::SpinButton& spin = spin_button(model, field);
    RowContent& content = row_with(model, field,
                                   unit.empty() || unit == "m"
                                       ? title
                                       : Glib::ustring::compose("%1 (%2)", title, translated(unit)),
                                   spin);
    if (field.domain.words.empty())
        return content;
    auto& automatic = *Gtk::make_managed<Gtk::CheckButton>(_("Automatic"));
    // Translators: %1 is a setting, such as "Width".
    set_accessible_name(automatic, Glib::ustring::compose(_("Automatic %1"), title));
    automatic.set_halign(Gtk::Align::START);
    content.append(automatic);
    follow(model, content, field.key, [&automatic, &spin](const Value& value) {
        automatic.set_active(!std::holds_alternative<double>(value));
        spin.set_visible(!automatic.get_active());
    });
    automatic.signal_toggled().connect([&model, &automatic, &spin, field] {
        model.set(field.key,
                  automatic.get_active() ? Value(field.domain.words[0]) : Value(spin.get_value()));
    });
    return content;
}

/// Only two methods sound better for the longest latency. The others play it as `balanced`.
bool is_worth_offering(const Model& model, const std::string& key, const std::string& word) {
    const auto uses = [&](const std::string& method) {
        return model.value("upmix.method") == Value(method);
    };
    return key != "upmix.latency" || word != "quality" || uses("covariance") || uses("kraft");
}

Gtk::Widget& words_row(Model& model, const Field& field) {
    Gtk::Box& line = choice_row(
        model, translated(field.title),
        [&model, field, all = Offer{choices_in(field.domain)}] {
            Offer offer = all.choosing(to_text(model.value(field.key).value_or(field.preset)));
            std::erase_if(offer.choices, [&](const Choice& choice) {
                return !is_worth_offering(model, field.key, choice.id);
            });
            return offer;
        },
        [&model, key = field.key](const std::string& word) { model.set(key, word); });
    Gtk::Button& back = default_button(model, field, *line.get_first_child());
    back.set_valign(Gtk::Align::START);
    back.set_margin_top(6);
    back.set_margin_end(6);
    line.append(back);
    return line;
}

Gtk::Widget& text_row(Model& model, const Field& field) {
    auto& entry = *Gtk::make_managed<Gtk::Entry>();
    RowContent& content = row(translated(field.title), translated(field.help));
    content.add(default_button(model, field, entry));
    content.append(entry);
    entry.set_margin_top(3);
    entry.set_margin_bottom(3);
    set_accessible_name(entry, translated(field.title));
    follow(model, entry, field.key,
           [&entry](const Value& value) { entry.set_text(to_text(value)); });
    const auto apply = [&model, &entry, key = field.key] {
        if (model.value(key) != Value(entry.get_text().raw()))
            model.set(key, entry.get_text().raw());
    };
    entry.signal_activate().connect(apply);
    const auto focus = Gtk::EventControllerFocus::create();
    focus->signal_leave().connect(sigc::track_obj(apply, entry, model));
    entry.add_controller(focus);
    return content;
}

} // namespace

void follow(Model& model, Gtk::Widget& owner, const std::function<void()>& show) {
    show();
    model.changed.connect(sigc::track_obj([show] { show(); }, owner));
}

void follow(Model& model, Gtk::Widget& owner, const std::string& key,
            const std::function<void(const Value&)>& show) {
    follow_news(
        model, owner, [&model, key] { return model.value(key); },
        [show](const std::optional<Value>& value) {
            if (value)
                show(*value);
        });
}

Gtk::Widget& shown_while(Model& model, Gtk::Widget& widget, const std::function<bool()>& wanted) {
    follow(model, widget, [&widget, wanted] { widget.set_visible(wanted()); });
    return widget;
}

Gtk::Button& default_button(Model& model, const Field& field, Gtk::Widget& control) {
    // Translators: %1 is a setting, such as "Width".
    Gtk::Button& button =
        icon_button("edit-clear-symbolic",
                    Glib::ustring::compose(_("Reset %1 to Its Default"), translated(field.title)));
    shown_while(model, button, [&model, key = field.key] { return model.is_changed(key); });
    button.signal_clicked().connect([&model, &control, key = field.key] {
        control.grab_focus();
        model.unset({key});
    });
    return button;
}

Gtk::Widget& setting_row(Model& model, const Field& field) {
    switch (field.domain.kind) {
    case Domain::Kind::flag:
        return row_with(model, field, translated(field.title), flag_switch(model, field));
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
    spin.set_width_chars(domain.unit == "m" ? 8 : 5);
    set_accessible_name(spin, translated(field.title));
    ignore_wheel(spin);
    spin.signal_output().connect(
        [&spin, domain] {
            if (const auto text = number_text(spin.get_value(), domain); spin.get_text() != text)
                spin.set_text(text);
            return true;
        },
        false);
    spin.signal_input().connect(
        [&model, &spin, domain](double& number) {
            number = spin.get_value();
            try { // Its own text is rounded, and merely passing through it is no change.
                if (spin.get_text() != number_text(number, domain))
                    number = typed_number(spin.get_text(), domain);
            } catch (const Error& error) {
                model.complain(error.what());
            }
            return 1;
        },
        false);
    follow_news(
        model, spin, [&model, key = field.key] { return std::pair(model.value(key), uses_feet()); },
        [&spin, domain, steps](const auto& news) {
            const auto* number = news.first ? std::get_if<double>(&*news.first) : nullptr;
            if (domain.unit == "m")
                spin.set_increments(news.second ? metres_per_inch : steps.step, steps.page);
            spin.set_value(number != nullptr ? *number : spin.get_value());
        });
    spin.signal_value_changed().connect([&model, &spin, key = field.key] {
        if (const auto old = model.value(key); old && std::holds_alternative<double>(*old))
            model.set(key, std::round(1000 * spin.get_value()) / 1000);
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
    RowContent& content = row(translated(field.title));
    content.set_tooltip_text(translated(field.help));
    amount.set_css_classes({"numeric", "dim-label"});
    content.add(default_button(model, field, scale));
    content.add(amount);
    content.append(scale);
    content.add_css_class("slider_row");
    ignore_wheel(scale);
    set_accessible_name(scale, translated(field.title));
    set_accessible_description(scale, translated(field.help));

    follow(model, content, [&model, &scale, &amount, field, automatic] {
        const Value value = model.value(field.key).value_or(field.preset);
        const auto* number = std::get_if<double>(&value);
        scale.set_value(number != nullptr ? *number : automatic());
        show_text(amount, number != nullptr ? amount_of(*number, field.domain) : _("Auto"));
    });
    report_drags(model, scale);
    scale.signal_value_changed().connect([&model, &scale, steps, key = field.key] {
        model.set(key, steps.rounded(std::round(scale.get_value() / steps.step) * steps.step));
    });
    return content;
}

} // namespace encircle
