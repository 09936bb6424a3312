// The daemon's decisions for hardware that no stand-in device can show. tests/live has the rest.
#include "base/error.hpp"
#include "base/paths.hpp"
#include "daemon/session.hpp"
#include "support/testing.hpp"

namespace encircle {
namespace {

class Recorder final : public Backend {
public:
    void play(const Device& to, const Profile& with) override {
        const Engine engine(with, {stereo_channels(), to.channels}, {});
        device = to.name;
        profile = with;
    }
    void disconnect() override { device.clear(); }
    void set_default(const std::string& sink) override { default_sink = sink; }
    void hand_volume_to(const Device& /*device*/) override {}
    void wind_down() override {}
    void synchronise() override {}
    ServerStatus status() override { return {}; }
    Reading read_meters() override { return {}; }

    std::string device, default_sink;
    Profile profile;
};

class Sessions : public testing::Test {
protected:
    void start(const RunOptions& options = {}) {
        session.emplace(
            options,
            Session::Surroundings{Catalog({scratch / "user", shipped_profiles_folder()}),
                                  {"Notebook", 10},
                                  scratch / "devices",
                                  scratch / "history"},
            [this](const std::string& message) { messages += message + "\n"; });
        session->attach(&server);
    }
    void show(const Devices& devices, const std::string& chosen = "") {
        session->update({devices, chosen, "", true});
    }
    void set(const std::string& change, bool save) {
        session->set({parse_assignment(change, "set")}, save);
    }

    Scratch scratch;
    Recorder server;
    std::optional<Session> session;
    std::string messages;
    Device speakers{"card", "",         parse_channels("FL FR RL RR"), 1000,
                    "pci",  "internal", "analog-output-speaker",       "speaker"};
    Device jack{"card", "",         stereo_channels(),          1000,
                "pci",  "internal", "analog-output-headphones", "headphones"};
    Device hdmi{"hdmi",          "",    parse_channels("FL FR RL RR FC LFE"), 600, "pci", "",
                "hdmi-output-0", "hdmi"};
};

TEST_F(Sessions, AHeadphoneJackSwitchesTheProfileAndALaptopsFourChannelsAreNotSurround) {
    start();
    show({speakers});
    EXPECT_EQ(session->plan()->profile_name, "laptop");
    EXPECT_EQ(channels_of(server.profile.speakers), stereo_channels());
    show({jack});
    EXPECT_EQ(server.profile.output.mode, OutputMode::headphones);
}

TEST_F(Sessions, CrosstalkCancellationNeverReachesHeadphones) {
    start({.profile = "laptop"});
    show({jack});
    EXPECT_EQ(server.profile.output.mode, OutputMode::headphones);
    set("output.mode=crosstalk", false);
    EXPECT_EQ(server.profile.output.mode, OutputMode::headphones);
    EXPECT_TRUE(mentions(messages, "crosstalk cancellation is left out"));
}

TEST_F(Sessions, TheUsersProfileComesBeforeAMoreSpecificShippedOneAndABrokenOneIsPassedOver) {
    scratch.write("user/any-pair.toml", "match.channels = 2\ngain = -1");
    scratch.write("user/broken.toml", "match.node = *");
    start();
    show({jack});
    EXPECT_EQ(session->plan()->profile_name, "any-pair");
    EXPECT_TRUE(mentions(messages, "broken.toml:1"));
}

TEST_F(Sessions, ThePortWithNothingPluggedInIsLeftForTheNextChoiceAndTakenUpAgain) {
    start({.take_default = true});
    show({speakers, hdmi}, "hdmi");
    EXPECT_EQ(server.device, "hdmi");
    EXPECT_EQ(server.default_sink, "encircle");
    Device dark = hdmi;
    dark.unplugged = true;
    show({speakers, dark}, "encircle");
    EXPECT_EQ(server.device, "card");

    start(); // After a crash the server only knows that we were the default.
    show({speakers, hdmi}, "encircle");
    EXPECT_EQ(server.device, "hdmi");
}

TEST_F(Sessions, EachPortKeepsItsOwnSavedSettings) {
    start();
    show({jack});
    set("headphones.room=0.6", true);
    set("gain=-2", false);
    show({speakers});
    EXPECT_EQ(server.profile.headphones.room, std::nullopt);
    set("profile=desktop", true);
    start();
    show({jack});
    EXPECT_EQ(server.profile.headphones.room, 0.6);
    EXPECT_EQ(server.profile.gain, 0);
    show({speakers});
    EXPECT_EQ(session->plan()->profile_name, "desktop");
    session->reset();
    EXPECT_EQ(session->plan()->profile_name, "laptop");
}

TEST_F(Sessions, AChangeThatCannotBePlayedIsNeitherKeptNorSaved) {
    start();
    show({jack});
    EXPECT_TRUE(
        mentions(error_from([&] { set("headphones.hrtf=/absent.sofa", true); }), "/absent.sofa"));
    set("gain=-1", false);
    EXPECT_EQ(server.profile.headphones.hrtf, "");
    EXPECT_FALSE(std::filesystem::exists(scratch / "devices"));
}

TEST_F(Sessions, ANewDeviceWhoseProfileCannotBePlayedStillGetsSound) {
    scratch.write(
        "user/ears.toml",
        "extends = 'headphones'\nmatch.port = 'headphones'\nheadphones.hrtf = 'gone.sofa'");
    start();
    show({jack});
    EXPECT_EQ(server.device, "card");
    EXPECT_TRUE(mentions(session->problem(), "gone.sofa"));
}

TEST_F(Sessions, ASurroundCanBeChangedUnderTheProfilesNameOrTheDevices) {
    start({.profile = "5.1"});
    show({{"side", "", parse_channels("FL FR FC LFE SL SR")}});
    set("speakers.RL.gain=-2", false);
    set("speakers.SL.distance=1.5", false);
    EXPECT_EQ(server.profile.speakers.at(4), (Speaker{Channel::SL, 110, 0, 1.5, -2}));
    EXPECT_EQ(session->plan()->notes, std::vector<std::string>{});
}

TEST_F(Sessions, AClientsChoiceOfDeviceOutweighsTheTargetAndIsRemembered) {
    start({.target = "card"});
    show({speakers, hdmi});
    session->choose("hdmi");
    show({speakers, hdmi});
    EXPECT_EQ(server.device, "hdmi");
    EXPECT_TRUE(mentions(error_from([&] { session->choose("absent"); }), "no device \"absent\""));
    start();
    show({speakers, hdmi});
    EXPECT_EQ(server.device, "hdmi");
}

TEST(DeviceSettings, NoDeviceNameLeadsOutOfTheFolder) {
    EXPECT_EQ(DeviceSettings::file_for("/f", {.name = "../a b", .port = "x/y"}),
              "/f/%2E.%2Fa%20b@x%2Fy.toml");
    EXPECT_LT(DeviceSettings::file_for("/f", {std::string(900, 'a')}).filename().string().size(),
              255);
}

} // namespace
} // namespace encircle
