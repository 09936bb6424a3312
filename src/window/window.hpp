#pragma once

#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

constexpr const char* application_id = "org.encircle.Settings";

class Window : public Gtk::ApplicationWindow {
public:
    explicit Window(Model& model);

private:
    void make_header();
    void make_waiting_page();
    void make_main_page();
    void show_phase();
    void show_waiting(const Glib::ustring& title, const Glib::ustring& description);
    void tell(const Glib::ustring& message);
    void start();
    void export_profile();
    void confirm_reset();
    void show_about();
    void on_realize() override;

    Model& model_;
    Gtk::Box pages_; ///< One is visible at a time.
    Gtk::ToggleButton panel_toggle_;
    Gtk::Button start_button_;
    AdwWindowTitle* title_ = nullptr;
    AdwToastOverlay* toasts_ = nullptr;
    AdwStatusPage* waiting_page_ = nullptr;
    AdwFlap* flap_ = nullptr;
    std::vector<Glib::RefPtr<Gio::SimpleAction>> device_actions_;
};

} // namespace encircle
