// The settings window's controls, and what they do to the sound.
#include "config.hpp"
#include "profile/settings.hpp"
#include "window/desk.hpp"

namespace encircle {
namespace {

using Controls = Desk;

TEST_F(Controls, ASliderIsHeardAtOnceAndOutlastsTheWindowAndTheDaemon) {
    start_daemon();
    const auto player = keep_playing(diffuse_noise(1, 1));
    const auto surrounds_db = [&] {
        const Audio heard = listen("dev51", five_one);
        return level_db(surrounds(heard), mains(heard));
    };
    open_window();
    const double before = surrounds_db();
    tab_to("Surround");
    press("Home Right ctrl+w"); // The last change is still waiting its turn when the window closes.
    EXPECT_EQ(window->wait(), 0);
    EXPECT_EQ(status()["settings"]["upmix.rear"], -23.5);
    EXPECT_LT(surrounds_db(), before - 18);
    daemon->stop();
    start_daemon();
    EXPECT_EQ(status()["settings"]["upmix.rear"], -23.5);
}

TEST_F(Controls, ADragIsHeardAsItGoesAndSavedWhenItEnds) {
    start_daemon();
    open_window();
    const auto [x, y] = find("Dialogue").middle();
    screen.send(fmt::format("mousemove {} {} sleep 0.1 mousedown 1 sleep 0.1 mousemove {} {}", x, y,
                            x + 300, y));
    await_setting("upmix.dialogue",
                  std::ranges::find(profile_settings(), "upmix.dialogue", &Setting<Profile>::key)
                      ->domain.most);
    EXPECT_FALSE(std::filesystem::exists(scratch / "config/encircle/devices"));
    screen.send("mouseup 1");
    await("the file", [&] {
        return sh("grep -r dialogue " + scratch / "config/encircle/devices").status == 0;
    });
}

TEST_F(Controls, TheSwitchGivesPlainStereoAtTheSameLevel) {
    start_daemon();
    const auto player = keep_playing(panned(tone(375, 0.128), 0));
    open_window();
    const Audio on = listen("dev51", five_one, 0.256);
    click("Surround Sound");
    await_setting("bypass", true);
    const Audio off = listen("dev51", five_one, 0.256);
    EXPECT_GT(level_db(on[2], on), -0.1);
    EXPECT_EQ(energy_of(off[2]), 0);
    EXPECT_NEAR(level_db(off, on), 0, 0.1);
}

TEST_F(Controls, ShowWhatTheCommandLineChangesAndChangeNothingByThemselves) {
    start_daemon();
    open_window();
    EXPECT_TRUE(find("Music").on);
    sh("encircle set upmix.dialogue=4.25 upmix.rear=-40 bypass=true speakers.FL.distance=1.234");
    await("the slider", [&] { return find("Dialogue").value == 4.25; });
    EXPECT_FALSE(find("Surround Sound").on);
    EXPECT_FALSE(find("Music").on);
    const auto settings = status()["settings"];
    tab_to("Advanced");
    press("Return");
    find("Gain (dB)");
    EXPECT_EQ(status()["settings"], settings);
    EXPECT_FALSE(std::filesystem::exists(scratch / "config/encircle/devices"));
}

TEST_F(Controls, StartingPointsCanBeExportedAndReset) {
    start_daemon();
    open_window();
    click("Games");
    await("the short delay", [&] { return status()["latency_frames"] == 256; });
    click("Film");
    await_setting("upmix.dialogue", 3);
    EXPECT_EQ(status()["latency_frames"], 1024);

    press("ctrl+e");
    answer_chooser("Export as Profile", scratch / "shared.toml");
    await_text("Exported");
    EXPECT_TRUE(
        mentions(sh("encircle check " + scratch / "shared.toml").output, "upmix.dialogue  = 3"));

    screen.move_focus("F10");
    screen.move_focus("Down");
    press("Return");
    screen.focus("Reset This Device\\?");
    press("alt+r");
    await_setting("upmix.dialogue", 0);
    EXPECT_EQ(sh("ls " + scratch / "config/encircle/devices").output, "dev51.toml.bak\n");
}

TEST_F(Controls, ChooseTheDeviceAndTheProfileWhateverTheirNames) {
    const std::string device = "<b>Bang & Bass";
    plug("odd", "FL,FR", "node.description=\"" + device + "\"");
    scratch.write("config/encircle/profiles/<i>&.toml", "extends = 'stereo'");
    start_daemon();
    open_window();
    EXPECT_TRUE(shows("Stand-in dev51"));
    pick("Device", device);
    await_route("odd");
    await_text("Stereo is played as it is");
    EXPECT_FALSE(shows("Film"));
    pick("Profile", "<i>&");
    await("the profile", [&] { return status()["profile"] == "<i>&"; });
    EXPECT_TRUE(shows(device));
    EXPECT_FALSE(has(window->errors(), "markup"));
}

TEST_F(Controls, TakeAHeadAndAnEqualiserAndSayWhyAFileCannotBeUsed) {
    start_daemon("--target dev20 --profile headphones");
    const auto player = keep_playing(panned(tone(375, 0.128), 0), "--target encircle");
    open_window();
    const auto choose = [&](const std::string& what, const std::string& file) {
        click("Choose " + what);
        answer_chooser("Choose " + what, file);
    };
    const Audio before = listen("dev20", "FL,FR", 0.256);
    choose("Equaliser", scratch.write("bad/<b>.txt", "Filter 1: ON PK Fc loud Hz Gain 1 dB Q 1\n"));
    await_text("<b>.txt:1");
    const std::string eq =
        scratch.write("eq/dip.txt", "Filter 1: ON PK Fc 375 Hz Gain -12 dB Q 1\n");
    choose("Equaliser", eq);
    await_setting("headphones.eq", eq);
    await("the dip",
          [&] { return std::abs(level_db(listen("dev20", "FL,FR", 0.256), before) + 12) < 0.2; });

    Audio responses;
    for (std::uint64_t seed = 0; seed < 14; ++seed)
        responses.push_back(white_noise(seed + 1, 128));
    const std::string sofa = scratch / "my head.sofa";
    std::filesystem::copy_file(ENCIRCLE_DEFAULT_HEAD, sofa);
    for (const std::string& head : {scratch.write("hesuvi.wav", responses), sofa}) {
        choose("Head", head);
        await_setting("headphones.hrtf", head);
    }
    click("Clear Head");
    await_setting("headphones.hrtf", "");

    daemon->stop();
    std::filesystem::remove(eq);
    start_daemon("--target dev20 --profile headphones");
    await_text("dip.txt: No such file");
    tab_to("Clear Equaliser");
    press("space");
    await_setting("output.mode", "headphones");
}

TEST_F(Controls, AdvancedHasEverySettingOfTheTable) {
    start_daemon();
    open_window();
    click("Advanced");
    screen.focus("Advanced");
    find("Gain (dB)");
    const auto all = elements();
    for (const auto& setting : profile_settings())
        EXPECT_TRUE(std::ranges::any_of(all, [&](const Element& element) {
            return element.window == "Advanced" && element.name.starts_with(setting.title);
        })) << setting.key;
    click("Automatic Width");
    await_setting("upmix.width", 30);
    click("Automatic Width");
    await_setting("upmix.width", "auto");
    pick("Latency", "quality");
    await_setting("upmix.latency", "quality");
}

} // namespace
} // namespace encircle
