#include "window/screen.hpp"

#include "base/error.hpp"
#include "base/handle.hpp"
#include "base/text.hpp"
#include "live/rig.hpp"

#include <arpa/inet.h>
#include <atspi/atspi.h>

#include <fstream>

namespace encircle {
namespace {

using Accessible = Handle<AtspiAccessible, g_object_unref>;

void take_events() {
    while (g_main_context_iteration(nullptr, FALSE) != FALSE) {
    }
}

std::string taken(char* text) {
    const Handle<char, g_free> owner(text);
    return text != nullptr ? text : "";
}

std::vector<Accessible> children_of(AtspiAccessible* parent) {
    std::vector<Accessible> children;
    for (int index = 0, count = atspi_accessible_get_child_count(parent, nullptr); index < count;
         ++index)
        if (auto* child = atspi_accessible_get_child_at_index(parent, index, nullptr))
            children.emplace_back(child);
    return children;
}

bool is_in(AtspiAccessible* widget, AtspiStateType state) {
    const Handle<AtspiStateSet, g_object_unref> states(atspi_accessible_get_state_set(widget));
    return atspi_state_set_contains(states.get(), state) != FALSE;
}

Element describe(AtspiAccessible* widget, const std::string& name, const std::string& window) {
    const auto is = [&](AtspiStateType state) { return is_in(widget, state); };
    const Handle<AtspiRect, g_free> box(
        atspi_component_get_extents(ATSPI_COMPONENT(widget), ATSPI_COORD_TYPE_WINDOW, nullptr));
    const std::string role = taken(atspi_accessible_get_role_name(widget, nullptr));
    const bool has_value = role == "slider" || role.starts_with("spin");
    return {{g_object_ref(widget), g_object_unref},
            role,
            name,
            taken(atspi_accessible_get_description(widget, nullptr)),
            window,
            is(ATSPI_STATE_FOCUSABLE),

            is(ATSPI_STATE_CHECKED) || is(ATSPI_STATE_PRESSED),

            box->x + Screen::border,
            box->y + Screen::border,
            box->width,
            box->height,
            has_value ? atspi_value_get_current_value(ATSPI_VALUE(widget), nullptr) : 0};
}

void collect(Accessible window, const std::string& wanted, std::vector<Element>& found) {
    const std::string title = taken(atspi_accessible_get_name(window.get(), nullptr));
    std::vector<Accessible> waiting;
    waiting.push_back(std::move(window));
    while (!waiting.empty()) {
        const Accessible widget = std::move(waiting.back());
        waiting.pop_back();
        const std::string name = taken(atspi_accessible_get_name(widget.get(), nullptr));
        if (wanted.empty() || name == wanted)
            found.push_back(describe(widget.get(), name, title));
        auto children = children_of(widget.get());
        std::move(children.rbegin(), children.rend(), std::back_inserter(waiting));
    }
}

} // namespace

bool Element::has_focus() const {
    return is_in(static_cast<AtspiAccessible*>(widget.get()), ATSPI_STATE_FOCUSED);
}

Screen& Screen::shared() {
    static Screen screen;
    return screen;
}

Screen::Screen() {
    server_ = std::make_unique<Process>(
        "exec Xvfb -displayfd 1 -screen 0 1280x1000x24 -nolisten tcp -noreset -fbdir " +
        scratch_ / "");
    const std::string address = "unix:path=" + scratch_ / "bus";
    const std::string rules = scratch_.write(
        "bus.conf", "<busconfig><listen>" + address +
                        "</listen><policy context='default'><allow own='*'/><allow "
                        "send_destination='*'/><allow receive_sender='*'/></policy></busconfig>");
    bus_ = std::make_unique<Process>("exec dbus-daemon --nofork --print-address --config-file " +
                                     rules);
    await("Xvfb and the bus",
          [&] { return has(server_->output(), "\n") && has(bus_->output(), "\n"); });
    environment_ = {{"DISPLAY", ":" + std::string(trimmed(server_->output()))},
                    {"AT_SPI_BUS_ADDRESS", address},
                    {"DBUS_SESSION_BUS_ADDRESS", address},
                    {"GDK_BACKEND", "x11"},
                    {"GSK_RENDERER", "cairo"},
                    {"GSETTINGS_BACKEND", "memory"},
                    {"GTK_A11Y", "atspi"},
                    {"LC_ALL", "C.UTF-8"},
                    {"LANGUAGE", ""}};
    registry_ = std::make_unique<Process>("exec /usr/libexec/at-spi2-registryd", environment_);
    await("the registry", [&] { return has(registry_->output(), "running"); });
    setenv("AT_SPI_BUS_ADDRESS", address.c_str(), 1);
    g_log_set_handler(
        "dbind", G_LOG_LEVEL_WARNING, [](auto...) {}, nullptr); // Widgets come and go.
    atspi_init();
    atspi_set_timeout(10000, 10000);
    const auto on_focus = [](AtspiEvent* event, void* self) {
        if (event->detail1 != 0)
            static_cast<Screen*>(self)->newly_focused_.reset(g_object_ref(event->source),
                                                             g_object_unref);
        g_boxed_free(ATSPI_TYPE_EVENT, event);
    };
    atspi_event_listener_register_from_callback(on_focus, this, nullptr,
                                                "object:state-changed:focused", nullptr);
}

std::vector<Element> Screen::elements(int id, const std::string& name) {
    take_events();
    const Accessible desktop(atspi_get_desktop(0));
    atspi_accessible_clear_cache(desktop.get());
    std::vector<Element> found;
    for (const auto& program : children_of(desktop.get())) {
        if (static_cast<int>(atspi_accessible_get_process_id(program.get(), nullptr)) != id)
            continue;
        atspi_accessible_set_cache_mask(program.get(), ATSPI_CACHE_NONE);
        for (auto& window : children_of(program.get()))
            collect(std::move(window), name, found);
    }
    return found;
}

void Screen::send(const std::string& commands) const {
    if (const Outcome outcome = shell("xdotool " + commands, environment_); outcome.status != 0)
        throw Error("xdotool {}: {}", commands, outcome.errors);
}

std::string Screen::move_focus(const std::string& key) {
    take_events();
    newly_focused_.reset();
    send("key " + key);
    const auto has_moved = [&] {
        take_events();
        return newly_focused_ != nullptr;
    };
    std::vector<Element> within;
    if (eventually(has_moved, 3))
        collect(Accessible(ATSPI_ACCESSIBLE(g_object_ref(newly_focused_.get()))), "", within);
    const auto label = std::ranges::find(within, "label", &Element::role);
    return label != within.end() ? label->name : "";
}

void Screen::focus(const std::string& title) const {
    await(title, [&] { return has_window(title); });
    send(fmt::format("search --onlyvisible --name '^{}$' windowfocus --sync", title));
}

bool Screen::has_window(const std::string& title) const {
    return shell(fmt::format("xdotool search --onlyvisible --name '^{}$'", title), environment_)
               .status == 0;
}

// Xvfb keeps the screen in an XWD file, whose header is of big-endian words.
std::array<int, 3> Screen::colour_at(int x, int y) const {
    std::ifstream file(scratch_ / "Xvfb_screen0", std::ios::binary);
    std::array<std::uint32_t, 25> header{};
    file.read(reinterpret_cast<char*>(header.data()), sizeof header);
    const long pixels = ntohl(header[0]) + 12L * ntohl(header[19]);
    file.seekg(pixels + y * static_cast<long>(ntohl(header[12])) + 4L * x);
    const int blue = file.get();
    const int green = file.get();
    return {file.get(), green, blue};
}

} // namespace encircle
