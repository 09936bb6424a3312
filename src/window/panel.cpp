#include "window/panel.hpp"

#include "base/text.hpp"
#include "window/controls.hpp"
#include "window/file_row.hpp"
#include "window/launcher.hpp"
#include "window/starting_points.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

Gtk::Widget& remarks(Model& model) {
    auto& label = *Gtk::make_managed<Gtk::Label>();
    label.set_css_classes({"card", "remarks"});
    label.set_wrap();
    label.set_wrap_mode(Pango::WrapMode::WORD_CHAR);
    label.set_xalign(0);
    label.set_max_width_chars(1); // It takes the panel's width, and asks for none.
    follow(model, label, [&model, &label] {
        std::vector<std::string> lines;
        for (const auto& remark : model.status().remarks)
            lines.push_back(as_sentence(remark));
        label.set_text(join(lines, "\n\n"));
        label.set_visible(!lines.empty());
    });
    return label;
}

Gtk::Widget& surround_switch(Model& model) {
    Gtk::Widget& row = action_row(_("Surround Sound"), _("Off is plain stereo at the same level"));
    auto& toggle = *Gtk::make_managed<Gtk::Switch>();
    add_control(row, toggle);
    follow(model, row, "bypass",
           [&toggle](const Value& bypass) { toggle.set_active(!std::get<bool>(bypass)); });
    toggle.property_active().signal_changed().connect(
        [&model, &toggle] { model.set("bypass", !toggle.get_active()); });
    return row;
}

/// Devices' names are long, and often differ only at the end.
Glib::RefPtr<Gtk::ListItemFactory> unabridged_labels() {
    auto factory = Gtk::SignalListItemFactory::create();
    factory->signal_bind().connect([](const Glib::RefPtr<Gtk::ListItem>& item) {
        auto& label = *Gtk::make_managed<Gtk::Label>(
            gtk_string_object_get_string(GTK_STRING_OBJECT(gtk_list_item_get_item(item->gobj()))));
        label.set_xalign(0);
        label.set_ellipsize(Pango::EllipsizeMode::MIDDLE);
        label.set_max_width_chars(40);
        item->set_child(label);
    });
    return factory;
}

Gtk::Widget& device_row(Model& model) {
    Gtk::Widget& row = choice_row(
        model, _("Device"),
        [&model] {
            return Offer{model.choices().devices, model.status().target};
        },
        [&model](const std::string& name) { model.choose_device(name); });
    adw_combo_row_set_use_subtitle(ADW_COMBO_ROW(row.gobj()), TRUE);
    follow(model, row, [&row] { // libadwaita 1.7 does not do so until the choice changes.
        if (void* chosen = adw_combo_row_get_selected_item(ADW_COMBO_ROW(row.gobj())))
            set_subtitle(row, gtk_string_object_get_string(GTK_STRING_OBJECT(chosen)));
    });
    adw_combo_row_set_list_factory(ADW_COMBO_ROW(row.gobj()), unabridged_labels()->gobj());
    return row;
}

Gtk::Widget& profile_row(Model& model) {
    const auto offer = [&model] {
        Offer all{model.choices().profiles, to_text(model.value("profile").value_or("auto"))};
        all.choices.insert(all.choices.begin(), {"auto", _("Automatic")});
        return all;
    };
    Gtk::Widget& row = choice_row(model, _("Profile"), offer, [&model](const std::string& name) {
        model.set("profile", name);
    });
    follow(model, row, [&model, &row] {
        const Status& status = model.status();
        set_subtitle(row, status.asked_profile != "auto" ? ""
                          : status.profile == "auto"     ? _("From the device’s channels")
                                                         : status.profile);
    });
    return row;
}

/// Whether the key changes anything on the loudspeakers that play.
bool matters(const Model& model, const std::string& key) {
    const auto any = [&](const auto& fits) {
        return std::ranges::any_of(model.speakers(), [&](const Loudspeaker& speaker) {
            return speaker.enabled && fits(speaker);
        });
    };
    const auto is = [&](const char* other, const char* word) {
        return model.value(other) == Value(std::string(word));
    };
    if (key == "bass.level")
        return any([](const Loudspeaker& speaker) { return speaker.subwoofer; });
    if (key == "headphones.hrtf" || key == "headphones.eq")
        return model.plays_virtual_speakers() || model.status().has_problem;
    if (key == "headphones.room")
        return is("output.mode", "headphones");
    if (is("upmix.method", "none"))
        return false;
    if (key == "upmix.rear")
        return any([](const Loudspeaker& speaker) {
            return !speaker.subwoofer && std::abs(std::remainder(speaker.azimuth, 360)) > 60;
        });
    if (key == "upmix.height")
        return any([](const Loudspeaker& speaker) { return speaker.height; });
    return true;
}

/// Where a slider stands for "auto".
double automatic_value(const Model& model, const std::string& key) {
    if (key == "headphones.room")
        return 0.3;
    double width = 30;
    for (const auto& speaker : model.speakers()) // The virtual one comes last.
        if (speaker.channel == "FL")
            width = speaker.azimuth;
    return width;
}

Gtk::Widget& sound_group(Model& model) {
    static constexpr std::array keys{"upmix.rear",      "upmix.width",  "upmix.dialogue",
                                     "upmix.height",    "bass.level",   "headphones.room",
                                     "headphones.hrtf", "headphones.eq"};
    Gtk::Widget& sound = group();
    for (const char* key : keys) {
        const Field& field = model.field(key);
        Gtk::Widget& row =
            field.domain.kind == Domain::Kind::file
                ? file_row(model, field)
                : slider_row(model, field, [&model, key] { return automatic_value(model, key); });
        follow(model, row, [&model, &row, key] { row.set_visible(matters(model, key)); });
        add_to_group(sound, row);
    }
    follow(model, sound, [&model, &sound] {
        sound.set_visible(
            std::ranges::any_of(keys, [&](const char* key) { return matters(model, key); }));
    });
    return sound;
}

/// The starting points or, where nothing is upmixed and they would do nothing, what to do instead.
Gtk::Widget& starting_points_or_advice(Model& model) {
    auto& box = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::VERTICAL);
    Gtk::Widget& points = starting_points(model);
    Gtk::Label& advice =
        caption(_("Stereo is played as it is. For surround sound from two channels, choose the "
                  "profile “headphones”, “laptop” or “desktop”."));
    advice.set_xalign(0);
    advice.set_max_width_chars(1);
    box.append(points);
    box.append(advice);
    follow(model, box, "upmix.method", [&points, &advice](const Value& method) {
        advice.set_visible(to_text(method) == "none");
        points.set_visible(!advice.get_visible());
    });
    return box;
}

Gtk::Widget& login_switch(Model& model) {
    Gtk::Widget& row = action_row(_("Start at Login"));
    auto& toggle = *Gtk::make_managed<Gtk::Switch>();
    const auto busy = std::make_shared<bool>();
    add_control(row, toggle);
    follow(model, row, [&toggle, busy] {
        if (!*busy)
            toggle.set_active(starts_at_login());
    });
    const auto finished = [&model, busy](const std::string& errors) {
        *busy = false;
        if (!errors.empty())
            model.complain(errors);
    };
    toggle.property_active().signal_changed().connect([&toggle, busy, finished] {
        if (toggle.get_active() != starts_at_login() && !std::exchange(*busy, true))
            set_start_at_login(toggle.get_active(), sigc::track_obj(finished, toggle));
    });
    return row;
}

Gtk::Widget& advanced_row() {
    Gtk::Widget& row = action_row(_("Advanced"));
    add_suffix(row, *Gtk::make_managed<Gtk::Image>(Gio::ThemedIcon::create("go-next-symbolic")));
    row.set_focusable(true);
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row.gobj()), TRUE);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row.gobj()), "win.advanced");
    return row;
}

} // namespace

Gtk::Widget& make_panel(Model& model) {
    Gtk::Widget& output = group();
    add_to_group(output, surround_switch(model));
    add_to_group(output, device_row(model));
    add_to_group(output, profile_row(model));
    Gtk::Widget& other = group();
    add_to_group(other, login_switch(model));
    add_to_group(other, advanced_row());

    auto& column = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::VERTICAL, 12);
    column.set_margin(12);
    for (Gtk::Widget* part :
         {&remarks(model), &output, &starting_points_or_advice(model), &sound_group(model), &other})
        column.append(*part);

    auto& panel = *Gtk::make_managed<Gtk::ScrolledWindow>();
    panel.set_policy(Gtk::PolicyType::NEVER, Gtk::PolicyType::AUTOMATIC);
    panel.set_child(column);
    gtk_viewport_set_scroll_to_focus(GTK_VIEWPORT(panel.get_child()->gobj()), TRUE);
    panel.set_hexpand(false);
    panel.set_size_request(350);
    panel.add_css_class("background");
    return panel;
}

} // namespace encircle
