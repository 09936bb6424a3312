#include "window/file_row.hpp"

#include "window/controls.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

struct FileKind {
    Glib::ustring name, without;
    std::vector<const char*> suffixes;
};

FileKind kind_of(const Field& field) {
    if (field.key == "headphones.hrtf")
        return {_("SOFA and HeSuVi Files"), _("MIT KEMAR dummy head"), {"sofa", "wav"}};
    if (field.key.ends_with(".eq"))
        return {_("EQ Files and Impulse Responses"), _("None"), {"txt", "wav", "flac", "irs"}};
    return {"", _("None"), {}};
}

Glib::RefPtr<Gtk::FileChooserNative> chooser_for(const Glib::ustring& title, const FileKind& kind) {
    auto chooser = Gtk::FileChooserNative::create(title, Gtk::FileChooser::Action::OPEN);
    if (kind.suffixes.empty())
        return chooser;
    const auto fitting = Gtk::FileFilter::create();
    fitting->set_name(kind.name);
    for (const char* suffix : kind.suffixes)
        fitting->add_suffix(suffix);
    const auto all = Gtk::FileFilter::create();
    all->set_name(_("All Files"));
    all->add_pattern("*");
    chooser->add_filter(fitting);
    chooser->add_filter(all);
    return chooser;
}

} // namespace

Gtk::Widget& file_row(Model& model, const Field& field) {
    const FileKind kind = kind_of(field);
    const Glib::ustring title = translated(field.title);
    // Translators: %1 is "Head" or "Equaliser".
    const auto choosing = Glib::ustring::compose(_("Choose %1"), title);
    Gtk::Button& open = icon_button("document-open-symbolic", choosing);
    // Translators: %1 is "Head" or "Equaliser".
    Gtk::Button& clear =
        icon_button("edit-clear-symbolic", Glib::ustring::compose(_("Clear %1"), title));
    Gtk::Widget& row = action_row(title);
    row.set_tooltip_text(translated(field.help));
    add_suffix(row, clear);
    add_suffix(row, open);

    const auto cause = std::make_shared<std::string>();
    const auto show = [&model, &row, &clear, kind, cause, key = field.key] {
        const std::string file = to_text(model.value(key).value_or(""));
        const auto name = file.empty() ? kind.without : Glib::filename_display_basename(file);
        Glib::ustring subtitle = cause->empty() ? name : Glib::ustring(*cause);
        if (!cause->empty() && !file.empty()) // Translators: %1 is a file.
            subtitle += "\n" + Glib::ustring::compose(_("Still in use: %1"), name);
        set_subtitle(row, subtitle);
        set_css_class(row, "refused", !cause->empty());
        clear.set_visible(!file.empty() || !cause->empty() || model.status().has_problem);
    };
    const auto use = [&model, cause, key = field.key](const std::string& file) {
        cause->clear();
        model.set(key, file);
    };
    follow(model, row, show);
    const auto refused = [&row, cause, own = field.key](const std::string& key,
                                                        const std::string& why) {
        if (key == own)
            *cause = as_sentence(why);
        return key == own && row.get_mapped();
    };
    model.add_messenger(sigc::track_obj(refused, row));
    clear.signal_clicked().connect([&open, use] {
        open.grab_focus();
        use("");
    });
    open.signal_clicked().connect([&row, choosing, kind, use] {
        choose_file(chooser_for(choosing, kind), row, sigc::track_obj(use, row));
    });
    return row;
}

void choose_file(const Glib::RefPtr<Gtk::FileChooserNative>& chooser, Gtk::Widget& parent,
                 const sigc::slot<void(const std::string&)>& chosen) {
    if (auto* window = dynamic_cast<Gtk::Window*>(parent.get_root()))
        chooser->set_transient_for(*window);
    chooser->set_modal(true);
    // Nothing else owns a native dialog, so its handler does, until it has answered.
    chooser->signal_response().connect([kept = chooser, chosen](int response) mutable {
        const auto answered = std::exchange(kept, nullptr);
        const auto file = response == Gtk::ResponseType::ACCEPT ? answered->get_file() : nullptr;
        if (file && !file->get_path().empty())
            chosen(file->get_path());
    });
    chooser->show();
}

} // namespace encircle
