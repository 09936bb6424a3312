#include "window/starting_points.hpp"

#include "window/controls.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

struct StartingPoint {
    const char* title;
    const char* help;
    Values values; ///< Where they differ from the defaults
};

/// Each sets all of these, so that nothing of the one before remains.
constexpr std::array starting_keys{"upmix.latency",  "upmix.width", "upmix.center",
                                   "upmix.ambience", "upmix.rear",  "upmix.dialogue"};

} // namespace

Gtk::Widget& starting_points(Model& model) {
    const std::vector<StartingPoint> points{
        {_("_Music"), _("The balance as it was mixed"), {}},
        {_("_Film"),
         _("Clearer dialogue, and more around you"),
         {{"upmix.dialogue", 3.0}, {"upmix.rear", 2.0}}},
        {_("_Games"),
         _("The least delay, and directions spread wide"),
         {{"upmix.latency", std::string("low")}, {"upmix.width", 60.0}}}};
    auto& buttons = *Gtk::make_managed<Gtk::Box>();
    buttons.add_css_class("linked");
    buttons.set_homogeneous();
    for (const auto& point : points) {
        Values values = point.values;
        for (const char* key : starting_keys)
            values.emplace(key, model.field(key).preset);
        auto& button = *Gtk::make_managed<Gtk::ToggleButton>(point.title, true);
        name_mnemonic_button(button);
        button.set_tooltip_text(point.help);
        set_accessible_description(button, point.help);
        follow(model, button, [&model, &button, values] {
            button.set_active(std::ranges::all_of(values, [&](const auto& setting) {
                return model.value(setting.first) == setting.second;
            }));
        });
        button.signal_clicked().connect([&model, values] { model.set(values); });
        buttons.append(button);
    }
    return buttons;
}

} // namespace encircle
