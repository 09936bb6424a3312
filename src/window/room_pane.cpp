#include "window/room_pane.hpp"

#include "window/controls.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

Gtk::Widget& legend(Model& model) {
    auto& box = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::HORIZONTAL, 6);
    box.set_halign(Gtk::Align::CENTER);
    const auto add = [&box](const char* style, const Glib::ustring& text) -> Gtk::Widget& {
        auto& entry = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::HORIZONTAL, 6);
        auto& swatch = *Gtk::make_managed<Gtk::Box>();
        swatch.set_css_classes({"swatch", style});
        swatch.set_valign(Gtk::Align::CENTER);
        entry.append(swatch);
        entry.append(caption(text));
        box.append(entry);
        return entry;
    };
    add("level", _("Loudspeaker level"));
    add("direct", _("Direct sound"));
    Gtk::Widget& dashed = add("virtual", _("Virtual"));
    follow(model, dashed,
           [&model, &dashed] { dashed.set_visible(model.plays_virtual_speakers()); });
    return box;
}

Gtk::Widget& labelled(const Glib::ustring& text, Gtk::Widget& control) {
    auto& box = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::VERTICAL, 3);
    Gtk::Label& label = caption(text);
    label.set_xalign(0);
    box.append(label);
    box.append(control);
    return box;
}

} // namespace

RoomPane::RoomPane(Model& model)
    : Gtk::Box(Gtk::Orientation::VERTICAL, 6), model_(model), room_(model), hint_(caption("")) {
    add_css_class("room_pane");
    hint_.set_justify(Gtk::Justification::CENTER);
    editor_.set_halign(Gtk::Align::CENTER);
    editor_.set_hexpand(false);
    append(room_);
    append(legend(model));
    append(hint_);
    append(editor_);
    room_.selection_changed.connect(sigc::mem_fun(*this, &RoomPane::show_selection));
    show_selection();
}

void RoomPane::show_selection() {
    if (Gtk::Widget* old = editor_.get_first_child())
        editor_.remove(*old);
    for (const auto& speaker : model_.speakers())
        if (!speaker.is_virtual && speaker.channel == room_.selected())
            editor_.append(make_editor(speaker));
    editor_.set_visible(!room_.selected().empty());
    hint_.set_text(
        room_.selected().empty()
            ? _("Click a virtual loudspeaker to hear it")
            : _("Click a loudspeaker to hear it. Drag it, or use the arrow keys, to move it."));
}

Gtk::Widget& RoomPane::make_editor(const Loudspeaker& speaker) {
    auto& editor = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::VERTICAL, 6);
    auto& heading = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::HORIZONTAL, 6);
    auto& title = *Gtk::make_managed<Gtk::Label>(title_of(speaker));
    auto& line = *Gtk::make_managed<Gtk::Box>(Gtk::Orientation::HORIZONTAL, 6);
    auto& more = *Gtk::make_managed<Gtk::MenuButton>();
    auto& popover = *Gtk::make_managed<Gtk::Popover>();
    Gtk::Widget& rest = group();
    editor.set_css_classes({"card", "editor"});
    title.add_css_class("heading");
    title.set_xalign(0);
    title.set_hexpand();
    heading.append(title);
    editor.append(heading);
    editor.append(line);

    for (Field field : model_.fields().of_speaker) {
        const std::string name = std::exchange(field.key, speaker.key(field.key));
        if (name == "azimuth") {
            line.append(labelled(_("Angle to the left (°)"), spin_button(model_, field)));
        } else if (name == "distance") {
            line.append(labelled(_("Distance (m)"), spin_button(model_, field)));
        } else if (name == "enabled") {
            heading.append(caption(translated(field.title)));
            heading.append(flag_switch(model_, field));
            follow(model_, line, field.key,
                   [&line](const Value& in_use) { line.set_sensitive(std::get<bool>(in_use)); });
        } else {
            add_to_group(rest, setting_row(model_, field));
        }
    }
    rest.set_size_request(300);
    popover.set_child(rest);
    more.set_popover(popover);
    more.set_direction(Gtk::ArrowType::UP);
    more.set_icon_name("view-more-symbolic");
    more.set_valign(Gtk::Align::END);
    name_menu_button(more, _("More Loudspeaker Settings"));
    line.append(more);
    return editor;
}

} // namespace encircle
