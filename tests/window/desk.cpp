#include "window/desk.hpp"

#include "base/error.hpp"

namespace encircle {

Desk::Desk() {
    environment.insert(screen.environment().begin(), screen.environment().end());
    scratch.write("config/gtk-4.0/settings.ini",
                  "[Settings]\ngtk-enable-animations=false\ngtk-decoration-layout=:\ngtk-font-name="
                  "Cantarell 11\n");
}

void Desk::TearDown() {
    if (window) {
        for (const auto& element : HasFailure() ? elements() : std::vector<Element>{})
            if (!element.name.empty())
                fmt::print(stderr, "{}: {} at {}, {}\n", element.role, element.name, element.x,
                           element.y);
        // However it was left, it must close cleanly.
        shell("gapplication action org.encircle.Settings quit", screen.environment());
        EXPECT_EQ(window->wait(10), 0) << window->errors();
        EXPECT_FALSE(has(window->errors(), "CRITICAL")) << window->errors();
    }
    OnPipeWire::TearDown();
}

void Desk::open_window(const std::string& first) {
    screen.send("mousemove 1270 990");
    window.reset();
    // GTK 4.8 cannot be accessible without a session bus.
    window = spawn(fmt::format("env DBUS_SESSION_BUS_ADDRESS={} encircle-settings",
                               screen.environment().at("DBUS_SESSION_BUS_ADDRESS")));
    find(first);
    screen.focus("Encircle");
}

Element Desk::find(const std::string& name) const {
    std::vector<Element> named;
    await(name, [&] {
        named = Screen::elements(window->id(), name);
        std::erase_if(named, [](const Element& element) { return element.width <= 0; });
        return !named.empty();
    });
    // A row has the name of the control in it, and a dialog comes after the main window.
    const auto control =
        std::find_if(named.rbegin(), named.rend(), std::mem_fn(&Element::focusable));
    return control != named.rend() ? *control : named.back();
}

void Desk::await_text(const std::string& part) const {
    await(part, [&] {
        return std::ranges::any_of(elements(),
                                   [&](const Element& element) { return has(element.name, part); });
    });
}

bool Desk::shows(const std::string& name) const {
    return !Screen::elements(window->id(), name).empty();
}

void Desk::click(const std::string& name) const {
    const auto [x, y] = find(name).middle();
    screen.send(fmt::format("mousemove {} {} sleep 0.1 click 1", x, y));
}

void Desk::tab_to(const std::string& name) const {
    const Element goal = find(name);
    for (int presses = 0; !goal.has_focus(); ++presses) {
        if (presses == 60)
            throw Error("Tab does not reach {}", name);
        screen.move_focus("Tab");
    }
}

void Desk::pick(const std::string& row, const std::string& entry) const {
    tab_to(row);
    screen.move_focus("space");
    for (int presses = 0; screen.move_focus("Down") != entry; ++presses)
        if (presses == 20)
            throw Error("{} has no {}", row, entry);
    press("Return");
}

void Desk::answer_chooser(const std::string& title, const std::string& path) const {
    // Keys go to what is under the pointer once the chooser has closed, and would open it again.
    screen.send("mousemove 1270 990");
    screen.focus(title);
    press(title.starts_with("Export") ? "ctrl+a" : "ctrl+l");
    screen.send(fmt::format("type --delay 5 '{}'", path));
    await("the chooser to close", [&] {
        pause_for(0.3); // It takes Return only once it has looked the path up.
        if (!screen.has_window(title))
            return true;
        press("Return");
        return false;
    });
    screen.focus("Encircle");
}

void Desk::await_setting(const std::string& key, const nlohmann::json& value) const {
    await(key + " to be " + value.dump(), [&] { return status()["settings"][key] == value; });
}

} // namespace encircle
