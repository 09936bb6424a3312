#include "base/paths.hpp"
#include "config.hpp"
#include "window/window.hpp"
#include "window/wording.hpp"

#include <cstdio>
#include <locale>

namespace encircle {
namespace {

constexpr const char* text_domain = "encircle";

constexpr const char* style_sheet = R"(
    @define-color loudspeaker_level @accent_bg_color;
    @define-color direct_sound @orange_3;
    .room_pane { padding: 0 6px 12px; }
    .editor { margin-top: 6px; padding: 9px 12px 12px; }
    .swatch { min-width: 10px; min-height: 10px; margin-left: 6px; border-radius: 5px; }
    .swatch.level { background: @loudspeaker_level; }
    .swatch.direct { background: @direct_sound; }
    .swatch.virtual { min-width: 8px; min-height: 8px; border: 1px dashed; border-radius: 2px; }
    button.loudspeaker { min-width: 0; min-height: 0; padding: 0; border-radius: 50%; font-size: 80%; }
    button.loudspeaker.unused label { opacity: 0.45; }
    .remarks { padding: 12px; background: alpha(@warning_bg_color, 0.25); }
    .refused .subtitle { color: @error_color; opacity: 1; }
)";

void use_the_users_language() {
    try {
        std::locale::global(std::locale("")); // For numbers in composed strings
    } catch (const std::runtime_error&) {     // That locale is not installed.
    }
    const char* folder = std::getenv("TEXTDOMAINDIR");
    bindtextdomain(text_domain, folder != nullptr ? folder : translations_folder().c_str());
    bind_textdomain_codeset(text_domain, "UTF-8");
    textdomain(text_domain);
}

class Application : public Gtk::Application {
public:
    Application() : Gtk::Application(application_id) {}

private:
    void on_startup() override {
        Gtk::Application::on_startup();
        adw_init();
        const auto display = Gdk::Display::get_default();
        const auto style = Gtk::CssProvider::create();
        style->load_from_data(style_sheet);
        Gtk::StyleContext::add_provider_for_display(display, style,
                                                    GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
        Gtk::IconTheme::get_for_display(display)->add_search_path(icons_folder());
        Gtk::Window::set_default_icon_name(application_id);
        add_action("quit", [this] { quit(); });
        set_accel_for_action("app.quit", "<Control>q");
        set_accel_for_action("window.close", "<Control>w");
        set_accel_for_action("win.export", "<Control>e");
        set_accel_for_action("win.advanced", "<Control>comma");
        set_accel_for_action("win.panel", "F9");
    }

    void on_activate() override {
        if (!window_) {
            add_window(window_.emplace(model_.emplace()));
            // Its widgets must last for as long as the model can call on them.
            window_->signal_close_request().connect(sigc::bind_return([this] { quit(); }, true),
                                                    false);
        }
        window_->present();
    }

    void on_shutdown() override {
        window_.reset();
        model_.reset();
        Gtk::Application::on_shutdown();
    }

    std::optional<Model> model_;
    std::optional<Window> window_;
};

} // namespace
} // namespace encircle

int main(int count, char** words) {
    encircle::use_the_users_language();
    // These two are answered here, since gtkmm wants a display before it reads the command line.
    const std::string_view option = count > 1 ? words[1] : "";
    if (option == "--version")
        return std::puts("encircle-settings " ENCIRCLE_VERSION) < 0 ? 1 : 0;
    if (option == "--help" || option == "-h")
        return std::puts(_("Opens the settings window of Encircle. It takes no arguments.")) < 0
                   ? 1
                   : 0;

    Glib::set_application_name("Encircle");
    Glib::set_prgname(encircle::application_id); // X11 finds the desktop file by this.
    return Glib::make_refptr_for_instance(new encircle::Application)->run(count, words);
}
