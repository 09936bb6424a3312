#include "window/sharing.hpp"

#include "base/text.hpp"
#include "window/dialogs.hpp"
#include "window/messages.hpp"
#include "window/wording.hpp"

#include <nlohmann/json.hpp>

namespace encircle {

void Sharing::export_profile() {
    const auto save = [this](const std::string& file) {
        const auto ended = [this, file](const std::string& output, const std::string& failure) {
            using Glib::ustring;
            const ustring name = Glib::filename_display_basename(file);
            const std::string folder(trimmed(output));
            if (!failure.empty())
                model_.complain(failure);
            else if (folder.empty())
                model_.told(ustring::compose(_("Exported to “%1”"), name), false);
            else
                model_.told(ustring::compose(_("Exported to “%1”. Pass it on together with the "
                                               "folder “%2”, which holds its files."),
                                             name, Glib::filename_display_basename(folder)),
                            false);
        };
        exporting_.emplace(std::vector<std::string>{"export", file}, ended);
    };
    choose_file_to_save(parent_, _("Export as Profile"), Glib::ustring(_("my-profile")) + ".toml",
                        sigc::track_obj(save, parent_));
}

void Sharing::import_profile() {
    const auto open = [this](const std::string& file) {
        importing_.emplace(std::vector<std::string>{"import", "--json", file},
                           [this](const std::string& output, const std::string& failure) {
                               failure.empty() ? offer(output) : model_.complain(failure);
                           });
    };
    choose_file_to_open(parent_, _("Import a Profile"), {_("Encircle Profiles"), {"toml"}},
                        sigc::track_obj(open, parent_));
}

void Sharing::offer(const std::string& imported) {
    const auto answer = nlohmann::json::parse(imported);
    const std::string name = answer.at("name");
    Glib::ustring body = Glib::ustring::compose(
        _("“%1” is now among your profiles. All of it includes its loudspeakers’ places and its "
          "files. Either way it replaces your changes to the sound, and Undo brings them back."),
        name);
    for (const auto& note : answer.at("notes"))
        body += "\n\n" + as_sentence(note, model_.fields());
    const auto take_sound = [this, name] {
        model_.request("preset", {{"action", "from-profile"}, {"name", name}});
    };
    const auto take_all = [this, name] { model_.choose_profile(name, true); };
    ask_user(parent_, _("Use This Profile?"), body,
             {{_("Use Only Its _Sound"), sigc::track_obj(take_sound, parent_)},
              {_("Use _All of It"), sigc::track_obj(take_all, parent_)}});
}

} // namespace encircle
