#include "window/window.hpp"

#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "config.hpp"
#include "window/advanced.hpp"
#include "window/controls.hpp"
#include "window/file_row.hpp"
#include "window/launcher.hpp"
#include "window/panel.hpp"
#include "window/room_pane.hpp"
#include "window/wording.hpp"

namespace encircle {

Window::Window(Model& model)
    : model_(model), start_button_(_("_Start Encircle"), true),
      toasts_(ADW_TOAST_OVERLAY(adw_toast_overlay_new())) {
    set_title("Encircle");
    set_default_size(960, 720);
    set_size_request(360, 294);
    device_actions_ = {add_action("export", [this] { export_profile(); }),
                       add_action("reset", [this] { confirm_reset(); }),
                       add_action("advanced", [this] { show_advanced(model_, *this); }),
                       add_action("panel", [this] {
                           if (panel_toggle_.get_visible())
                               panel_toggle_.set_active(!panel_toggle_.get_active());
                       })};
    add_action("about", [this] { show_about(); });
    make_header();
    make_waiting_page();
    adw_toast_overlay_set_child(toasts_, GTK_WIDGET(pages_.gobj()));
    set_child(wrapped(GTK_WIDGET(toasts_)));

    const auto show_refusal = [this](const std::string&, const std::string& cause) {
        tell(as_sentence(cause));
        return true;
    };
    model.add_messenger(sigc::track_obj(show_refusal, *this));
    follow(model, *this, [this] { show_phase(); });
}

void Window::make_header() {
    const auto device = Gio::Menu::create();
    device->append(_("_Export as Profile…"), "win.export");
    device->append(_("_Reset This Device…"), "win.reset");
    const auto program = Gio::Menu::create();
    program->append(_("Ad_vanced"), "win.advanced");
    program->append(_("_About Encircle"), "win.about");
    const auto menu = Gio::Menu::create();
    menu->append_section(device);
    menu->append_section(program);
    auto& menu_button = *Gtk::make_managed<Gtk::MenuButton>();
    menu_button.set_icon_name("open-menu-symbolic");
    menu_button.set_menu_model(menu);
    menu_button.set_primary();
    name_menu_button(menu_button, _("Main Menu"));

    panel_toggle_.set_icon_name("sidebar-show-right-symbolic");
    panel_toggle_.set_tooltip_text(_("Sound Controls"));
    panel_toggle_.set_visible(false);
    set_accessible_name(panel_toggle_, _("Sound Controls"));

    auto* header = ADW_HEADER_BAR(adw_header_bar_new());
    title_ = ADW_WINDOW_TITLE(adw_window_title_new("Encircle", ""));
    adw_header_bar_set_title_widget(header, GTK_WIDGET(title_));
    adw_header_bar_pack_end(header, GTK_WIDGET(menu_button.gobj()));
    adw_header_bar_pack_end(header, GTK_WIDGET(panel_toggle_.gobj()));
    set_titlebar(wrapped(GTK_WIDGET(header)));
}

void Window::make_waiting_page() {
    start_button_.set_css_classes({"pill", "suggested-action"});
    name_mnemonic_button(start_button_);
    start_button_.set_halign(Gtk::Align::CENTER);
    start_button_.signal_clicked().connect(sigc::mem_fun(*this, &Window::start));
    waiting_page_ = ADW_STATUS_PAGE(adw_status_page_new());
    adw_status_page_set_icon_name(waiting_page_, "audio-speakers-symbolic");
    adw_status_page_set_child(waiting_page_, GTK_WIDGET(start_button_.gobj()));
    gtk_widget_set_hexpand(GTK_WIDGET(waiting_page_), TRUE);
    pages_.append(wrapped(GTK_WIDGET(waiting_page_)));
}

// Not before the daemon has sent the table that its controls are made from.
void Window::make_main_page() {
    auto& room_pane = *Gtk::make_managed<Gtk::ScrolledWindow>();
    room_pane.set_policy(Gtk::PolicyType::NEVER, Gtk::PolicyType::AUTOMATIC);
    room_pane.set_child(*Gtk::make_managed<RoomPane>(model_));
    room_pane.set_size_request(350);
    room_pane.add_css_class("view");

    flap_ = ADW_FLAP(adw_flap_new());
    adw_flap_set_content(flap_, GTK_WIDGET(room_pane.gobj()));
    adw_flap_set_separator(flap_, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    adw_flap_set_flap(flap_, make_panel(model_).gobj());
    adw_flap_set_flap_position(flap_, GTK_PACK_END);
    adw_flap_set_swipe_to_open(flap_, FALSE); // A drag belongs to the loudspeaker or the slider.
    adw_flap_set_swipe_to_close(flap_, FALSE);
    g_object_bind_property(flap_, "reveal-flap", panel_toggle_.gobj(), "active",
                           GBindingFlags(G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE));
    Gtk::Widget& page = wrapped(GTK_WIDGET(flap_));
    page.connect_property_changed("folded", [this] { // It folds in the midst of laying out.
        Glib::signal_idle().connect_once(sigc::mem_fun(*this, &Window::show_phase));
    });
    pages_.append(page);
}

void Window::show_phase() {
    using Phase = Model::Phase;
    const Status& status = model_.status();
    const bool ready = model_.phase() == Phase::ready;
    if (ready && flap_ == nullptr)
        make_main_page();
    gtk_widget_set_visible(GTK_WIDGET(waiting_page_), !ready);
    if (flap_ != nullptr)
        gtk_widget_set_visible(GTK_WIDGET(flap_), ready);
    panel_toggle_.set_visible(ready && adw_flap_get_folded(flap_) != FALSE);
    start_button_.set_visible(model_.phase() == Phase::stopped);
    for (const auto& action : device_actions_)
        action->set_enabled(ready);

    Glib::ustring subtitle = ready ? _("Nothing is playing") : "";
    if (status.state == "playing")
        subtitle =
            Glib::ustring::compose(_("Playing · %1 ms delay"), std::lround(status.latency_ms));
    adw_window_title_set_subtitle(title_, subtitle.c_str());

    if (model_.phase() == Phase::connecting)
        show_waiting(_("Connecting…"), "");
    else if (model_.phase() == Phase::stopped)
        show_waiting(_("Encircle Is Not Running"),
                     _("Start it to get surround sound from everything that you play"));
    else if (model_.phase() == Phase::outdated)
        show_waiting(_("An Older Encircle Is Running"),
                     _("Log out and in again to use the new one"));
    else if (status.server.empty())
        show_waiting(_("No Sound Server"), _("Encircle is waiting for PipeWire or PulseAudio"));
    else
        show_waiting(_("No Device to Play To"),
                     status.remarks.empty() ? "" : as_sentence(status.remarks.front()));
}

void Window::show_waiting(const Glib::ustring& title, const Glib::ustring& description) {
    adw_status_page_set_title(waiting_page_, title.c_str());
    adw_status_page_set_description(waiting_page_, Glib::Markup::escape_text(description).c_str());
}

void Window::tell(const Glib::ustring& message) {
    adw_toast_overlay_add_toast(toasts_, plain_toast(message));
}

void Window::start() {
    const auto failed = [this](const std::string& errors) {
        if (!errors.empty() && model_.phase() == Model::Phase::stopped)
            tell(as_sentence(errors));
    };
    start_daemon(sigc::track_obj(failed, *this));
}

void Window::export_profile() {
    const auto ask_where = [this](const std::string& profile) {
        const auto save = [this, profile](const std::string& file) {
            try {
                save_file(file, profile);
                tell(Glib::ustring::compose(_("Exported to “%1”"),
                                            Glib::filename_display_basename(file)));
            } catch (const Error& error) {
                tell(as_sentence(error.what()));
            }
        };
        const auto chooser =
            Gtk::FileChooserNative::create(_("Export as Profile"), Gtk::FileChooser::Action::SAVE);
        chooser->set_current_name(Glib::ustring(_("my-profile")) + ".toml");
        choose_file(chooser, *this, sigc::track_obj(save, *this));
    };
    model_.export_profile(sigc::track_obj(ask_where, *this));
}

void Window::confirm_reset() {
    auto* dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
        GTK_WINDOW(gobj()), _("Reset This Device?"),
        _("All your changes for it will be lost, including where its loudspeakers stand")));
    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "reset", _("_Reset"), nullptr);
    adw_message_dialog_set_response_appearance(dialog, "reset", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    g_signal_connect_swapped(dialog, "response::reset",
                             G_CALLBACK(+[](Model* model) { model->reset(); }), &model_);
    gtk_window_set_title(GTK_WINDOW(dialog), adw_message_dialog_get_heading(dialog));
    gtk_window_present(GTK_WINDOW(dialog));
}

void Window::show_about() {
    adw_show_about_window(GTK_WINDOW(gobj()), "application-name", "Encircle", "application-icon",
                          application_id, "version", ENCIRCLE_VERSION, "developer-name",
                          _("The Encircle contributors"), "license-type", GTK_LICENSE_GPL_3_0,
                          "translator-credits", _("translator-credits"), nullptr);
}

void Window::on_realize() {
    Gtk::ApplicationWindow::on_realize();
    const auto watch_unless_minimised = [this, surface = get_surface()->gobj()] {
        const auto state = gdk_toplevel_get_state(GDK_TOPLEVEL(surface));
        model_.set_watched((state & GDK_TOPLEVEL_STATE_MINIMIZED) == 0);
    };
    get_surface()->connect_property_changed("state",
                                            sigc::track_obj(watch_unless_minimised, *this));
    watch_unless_minimised();
}

} // namespace encircle
