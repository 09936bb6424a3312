#include "window/advanced.hpp"

#include "window/controls.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

std::string section_of(const Field& field) {
    const auto dot = field.key.find('.');
    return dot == std::string::npos ? "" : field.key.substr(0, dot);
}

void fill_page(Gtk::Widget& page, Model& model) {
    std::vector<Field> fields = model.fields().of_profile;
    // These do not change the sound, and matter only in an exported profile.
    std::stable_partition(fields.begin(), fields.end(), [](const Field& field) {
        return field.key != "description" && section_of(field) != "match";
    });

    std::map<std::string, Gtk::Widget*> groups;
    for (const auto& field : fields) {
        const std::string section = field.key == "description" ? "match" : section_of(field);
        Gtk::Widget*& rows = groups[section];
        if (rows == nullptr) {
            rows = &group(section_title(section));
            adw_preferences_page_add(ADW_PREFERENCES_PAGE(page.gobj()),
                                     ADW_PREFERENCES_GROUP(rows->gobj()));
        }
        add_to_group(*rows, setting_row(model, field));
    }
}

} // namespace

void show_advanced(Model& model, Gtk::Window& parent) {
    auto* preferences = ADW_PREFERENCES_WINDOW(adw_preferences_window_new());
    auto* window = GTK_WINDOW(preferences);
    Gtk::Widget& page = wrapped(adw_preferences_page_new());
    adw_preferences_window_add(preferences, ADW_PREFERENCES_PAGE(page.gobj()));
    follow(model, page,
           [&model, &page] { page.set_sensitive(model.phase() == Model::Phase::ready); });
    const auto show_refusal = [preferences](const std::string&, const std::string& cause) {
        adw_preferences_window_add_toast(preferences, plain_toast(as_sentence(cause)));
        return true;
    };
    model.add_messenger(sigc::track_obj(show_refusal, page));

    fill_page(page, model);

    adw_preferences_window_set_search_enabled(preferences, FALSE); // Its button has no name in 1.2.
    gtk_window_set_title(window, _("Advanced"));
    gtk_window_set_default_size(window, std::min(parent.get_width(), 640), parent.get_height());
    gtk_window_set_transient_for(window, parent.gobj());
    gtk_window_set_destroy_with_parent(window, TRUE);
    gtk_window_present(window);
}

} // namespace encircle
