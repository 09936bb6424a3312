// Rows straight from the table of settings: those that apply, or those that are searched for.
#include "base/text.hpp"
#include "window/controls.hpp"
#include "window/messages.hpp"
#include "window/pages/pages.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

std::string section_of(const Field& field) {
    const auto dot = field.key.find('.');
    return field.key == "description" ? "match"
           : dot == std::string::npos ? ""
                                      : field.key.substr(0, dot);
}

bool is_found_by(const Field& field, const Glib::ustring& wanted) {
    Glib::ustring text = field.key + " " + translated(field.title) + " " + translated(field.help) +
                         " " + section_title(section_of(field));
    for (const Choice& choice : choices_in(field.domain))
        text += " " + choice.id + " " + choice.label + " " + choice.explanation;
    return std::ranges::all_of(split(wanted.casefold().raw(), " "), [&](const std::string& word) {
        return text.casefold().raw().find(word) != std::string::npos;
    });
}

/// With a line that says so while it has no effect.
Gtk::Widget& explained_row(Model& model, const Field& field) {
    Gtk::Label& idle = caption(Glib::ustring::compose(
        // Translators: %1 is a condition, such as "with a subwoofer".
        _("This has no effect now. It applies %1."),
        in_plain_words(field.applies, model.fields())));
    idle.set_css_classes({"caption", "idle_note"});
    shown_while(model, idle, [&model, key = field.key] { return !model.applies(key); });
    return column_of({&setting_row(model, field), &idle});
}

/// Each row is made when it is first wanted, since most never are.
class SettingsList : public Gtk::Box {
public:
    explicit SettingsList(Model& model)
        : Gtk::Box(Gtk::Orientation::VERTICAL, 12), model_(model),
          none_(paragraph(_("No setting has these words"))) {
        search_.property_placeholder_text() = _("Search all settings");
        set_accessible_name(search_, _("Search"));
        search_.signal_search_changed().connect(sigc::mem_fun(*this, &SettingsList::show_rows));
        append(search_);
        append(none_);
        std::map<std::string, Group*> groups;
        for (const Field& field : model.fields().of_profile) {
            Group*& rows = groups[section_of(field)];
            if (rows == nullptr)
                rows = &group(section_title(section_of(field)));
            if (rows->get_parent() == nullptr && section_of(field) != "match")
                append(*rows);
            Gtk::Box& place = column_of({});
            rows->add(place);
            places_.emplace_back(field, &place);
        }
        append(*groups.at("match")); // It matters only in an exported profile.
        follow(model, *this, [this] { show_rows(); });
    }

private:
    void show_rows() {
        const Glib::ustring wanted(std::string(trimmed(search_.get_text().raw())));
        bool any = false;
        for (const auto& [field, place] : places_) {
            const bool shown =
                wanted.empty() ? model_.applies(field.key) : is_found_by(field, wanted);
            if (shown && place->get_first_child() == nullptr)
                place->append(explained_row(model_, field));
            place->set_visible(shown);
            any |= shown;
        }
        none_.set_visible(!any);
    }

    Model& model_;
    Gtk::SearchEntry search_;
    Gtk::Label& none_;
    std::vector<std::pair<Field, Gtk::Box*>> places_;
};

} // namespace

void fill_advanced_page(Gtk::Box& page, Model& model) {
    page.append(*Gtk::make_managed<SettingsList>(model));
}

void fill_speaker_page(Gtk::Box& page, Model& model, const Loudspeaker& speaker) {
    Group& rows = group();
    for (const Field& column : model.fields().of_speaker) {
        const Field field = model.field_of(speaker, column.key);
        if (column.key != "wired_to") // Wires are swapped in pairs, on the page of tests.
            rows.add(shown_while(model, setting_row(model, field),
                                 [&model, key = field.key] { return model.applies(key); }));
    }
    rows.add(button_row(_("Test Your Loudspeakers"), _("Hear each in turn, and mend crossed wires"),
                        "go-next-symbolic", [&page] { go_to_page(page, "test"); }));
    page.append(rows);
}

} // namespace encircle
