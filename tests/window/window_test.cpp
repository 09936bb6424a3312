// The settings window as a citizen of the desktop.
#include "base/text.hpp"
#include "window/desk.hpp"

#include <set>

namespace encircle {
namespace {

using SettingsWindow = Desk;

TEST_F(SettingsWindow, StartsTheDaemonAndOutlivesItAndTheServer) {
    open_window("Start Encircle");
    click("Start Encircle");
    await_route("dev51");
    find("Front Left");
    // It is no child of this test. /proc/locks knows who holds the control socket.
    const int id = std::stoi(sh("grep :$(stat -c %i $XDG_RUNTIME_DIR/encircle/control.lock)' ' "
                                "/proc/locks | awk '{ print $5 }'")
                                 .output);
    window->stop(SIGKILL);
    EXPECT_EQ(status()["target"], "dev51");
    open_window();
    ASSERT_EQ(kill(id, SIGKILL), 0);
    find("Encircle Is Not Running");

    start_daemon();
    pipewire->stop(SIGKILL);
    wireplumber->stop(SIGKILL);
    find("No Sound Server");
    start_pipewire();
    start_wireplumber();
    await_route("dev51");
    await("the controls", [&] { return shows("Nothing is playing"); });
    click("Film");
    await_setting("upmix.dialogue", 3);
}

TEST_F(SettingsWindow, StaysAliveUnderTheHandWhileTheDaemonIsBusy) {
    start_daemon();
    open_window();
    kill(daemon->id(), SIGSTOP);
    click("Film");
    await("the button", [&] { return find("Dialogue").value == 3; });
    kill(daemon->id(), SIGCONT);
    await_setting("upmix.dialogue", 3);
}

TEST_F(SettingsWindow, StartsEncircleAtLoginByTheUnitOrElseByAnAutostartFile) {
    environment["SYSTEMD_OFFLINE"] = "1"; // systemctl then works on the files alone.
    const std::string unit = scratch / "config/systemd/user/encircle.service";
    std::filesystem::create_directories(scratch / "config/systemd/user");
    std::filesystem::create_symlink("/dev/null", unit); // Masked, in case one is installed
    start_daemon();
    open_window();
    const auto switch_to = [&](bool on, const std::string& file) {
        await("the switch", [&] { return find("Start at Login").on != on; });
        click("Start at Login");
        await(file, [&] { return std::filesystem::exists(file) == on; });
        pause_for(0.5);
    };
    const std::string autostart = scratch / "config/autostart/encircle.desktop";
    switch_to(true, autostart);
    EXPECT_EQ(sh("desktop-file-validate " + autostart).output, "");
    EXPECT_TRUE(mentions(contents_of(autostart), "/encircle\" run --wait"));
    switch_to(false, autostart);

    std::filesystem::remove(unit);
    std::filesystem::copy_file(ENCIRCLE_BUILD_DIR "/conf/encircle.service", unit);
    const std::string link = scratch / "config/systemd/user/default.target.wants/encircle.service";
    switch_to(true, link);
    EXPECT_FALSE(std::filesystem::exists(autostart));
    switch_to(false, link);
    sh("systemctl --user enable encircle");
    await("the switch to follow", [&] { return find("Start at Login").on; });
}

bool is_control(const Element& element) {
    static const std::set<std::string> roles{"push button", "button", "toggle button", "check box",
                                             "switch",      "slider", "spin button",   "combo box",
                                             "text",        "entry"};
    return element.focusable && element.width > 0 && roles.contains(element.role);
}

TEST_F(SettingsWindow, EveryControlHasANameAndIsReachedByTab) {
    start_daemon("--profile laptop");
    open_window();
    const auto named_controls = [&] {
        auto controls = elements();
        std::erase_if(controls, std::not_fn(is_control));
        for (const auto& control : controls) // GTK gives the name of its class for want of another.
            EXPECT_FALSE(control.name.empty() || has(control.name, "Gtk") ||
                         has(control.name, "Adw"))
                << control.name << " at " << control.x << ", " << control.y;
        return controls;
    };
    auto unreached = named_controls();
    EXPECT_GT(unreached.size(), 20);
    for (int presses = 0; presses < 90 && !unreached.empty(); ++presses) {
        screen.move_focus("Tab");
        std::erase_if(unreached, std::mem_fn(&Element::has_focus));
    }
    for (const auto& control : unreached)
        ADD_FAILURE() << "Tab does not reach " << control.name;

    press("ctrl+comma");
    find("Gain (dB)");
    EXPECT_GT(named_controls().size(), 60);
}

TEST_F(SettingsWindow, FitsInto360Pixels) {
    start_daemon("--target dev714");
    open_window();
    constexpr int frame = 2 * Screen::border;
    const auto expect_all_within = [&](const std::string& title,
                                       const std::vector<std::string>& names) {
        EXPECT_TRUE(mentions(
            sh("xdotool search --onlyvisible --name '^" + title + "$' getwindowgeometry").output,
            fmt::format(" {}x", 360 + frame)));
        for (const auto& name : names)
            await(name + " to be in sight", [&] {
                const Element element = find(name);
                return element.x >= 0 && element.x + element.width <= 360 + frame;
            });
    };
    screen.send(fmt::format("search --onlyvisible --name '^Encircle$' windowsize --sync {} 700",
                            360 + frame));
    find("Sound Controls");
    expect_all_within(
        "Encircle", {"Side Left", "Side Right", "Angle", "More Loudspeaker Settings", "Main Menu"});
    press("F9");
    expect_all_within("Encircle", {"Surround Sound", "Profile", "Music", "Games", "Height"});
    press("ctrl+comma");
    find("Gain (dB)");
    expect_all_within("Advanced", {"Gain (dB)", "Method", "Highest Frequency (Hz)", "Description"});
}

TEST_F(SettingsWindow, ShowsEveryPhraseThroughGettextAndNumbersInTheUsersWay) {
    // A made-up language, in which each phrase starts with a mark, in a locale with a decimal comma
    const Outcome made =
        sh("cd " ENCIRCLE_SOURCE_DIR " && mkdir -p ~/de/LC_MESSAGES && "
           "localedef -i de_DE -f UTF-8 ~/de_DE.UTF-8 && "
           "xgettext --from-code=UTF-8 -k_ -kN_ -f po/POTFILES -o - | sed 's/=CHARSET/=UTF-8/' | "
           "msgen - | msgfilter --keep-header sed '1s/^/§/' | msgfmt - -o "
           "~/de/LC_MESSAGES/encircle.mo");
    ASSERT_EQ(made.status, 0) << made.errors;
    start_daemon("--profile laptop");
    environment["LOCPATH"] = environment["TEXTDOMAINDIR"] = scratch / "";
    environment["LC_ALL"] = "de_DE.UTF-8";
    open_window("§Surround Sound");
    tab_to("§Distance");
    press("ctrl+a 0 comma 7 Return");
    await_setting("speakers.FL.distance", 0.7);
    EXPECT_TRUE(mentions(find("§Front Left").description, "0,7 m"));

    press("ctrl+comma");
    find("§Method");
    std::set<std::string> untranslated;
    for (const auto& element : elements())
        if (element.role == "label" && element.width > 0 && !has(element.name, "§"))
            untranslated.insert(element.name);
    for (const char* name :
         {"", "Encircle", "Stand-in dev51", "laptop", "0 dB", "FL", "FR", "FC", "RL", "RR"})
        untranslated.erase(name);
    EXPECT_EQ(untranslated, std::set<std::string>{});
}

TEST(SettingsProgram, HasDesktopDataThatValidatesAndNoSignalCode) {
    for (const char* check :
         {"desktop-file-validate org.encircle.Settings.desktop",
          "appstreamcli validate --no-net org.encircle.Settings.metainfo.xml >&2"}) {
        const Outcome outcome =
            shell(std::string("cd " ENCIRCLE_BUILD_DIR "/conf/desktop && ") + check);
        EXPECT_EQ(outcome.status, 0) << outcome.errors;
        EXPECT_EQ(outcome.output, "");
    }
    const auto libraries_of = [](const std::string& program) {
        return shell("ldd " ENCIRCLE_BUILD_DIR "/" + program).output;
    };
    for (const char* library : {"fftw", "mysofa", "pipewire"}) {
        EXPECT_TRUE(has(libraries_of("encircle"), library));
        EXPECT_FALSE(has(libraries_of("encircle-settings"), library));
    }
    EXPECT_FALSE(has(libraries_of("encircle"), "gtk"));
}

} // namespace
} // namespace encircle
