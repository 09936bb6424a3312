#pragma once

#include "live/rig.hpp"
#include "window/screen.hpp"

namespace encircle {

/// A private PipeWire, and the real settings window under a pointer and a keyboard.
class Desk : public OnPipeWire {
protected:
    Desk();
    void TearDown() override;

    /// Waits until it shows an element named `first`.
    void open_window(const std::string& first = "Surround Sound");

    std::vector<Element> elements() const { return Screen::elements(window->id()); }

    /// Waits for the control of this name, or else for any element of it.
    Element find(const std::string& name) const;
    void await_text(const std::string& part) const;
    bool shows(const std::string& name) const;

    void click(const std::string& name) const;
    void press(const std::string& keys) const { screen.send("key --delay 40 " + keys); }
    void tab_to(const std::string& name) const;

    /// Opens a row's list, and takes the entry of this name, which must lie below the present one.
    void pick(const std::string& row, const std::string& entry) const;

    /// Types a path into the file chooser of this title.
    void answer_chooser(const std::string& title, const std::string& path) const;

    void await_setting(const std::string& key, const nlohmann::json& value) const;

    Screen& screen = Screen::shared();
    std::unique_ptr<Process> window;
};

} // namespace encircle
