#pragma once

#include "window/room/room_view.hpp"

namespace encircle {

/// The main view: the room, its legend, and the numbers of the selected loudspeaker.
class RoomPane : public Gtk::Box {
public:
    RoomPane(Model& model, SpeakerTest& test);

private:
    void show_selection();
    Gtk::Widget& make_editor(const Loudspeaker& speaker);

    Model& model_;
    RoomView room_;
    Gtk::Label& hint_;
    Gtk::Box editor_;
};

} // namespace encircle
