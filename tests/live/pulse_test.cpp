// The same daemon on the real PulseAudio.
#include "live/rig.hpp"

namespace encircle {
namespace {

class OnPulseAudio : public Rig {
protected:
    OnPulseAudio() { start_pulseaudio(); }

    std::string own_modules() const {
        return sh("pactl list short modules | grep -c encircle").output;
    }

    Audio sound = panned(tone(375, 0.128), 0);
};

TEST_F(OnPulseAudio, BothSinksGiveWhatTheEngineGives) {
    start_daemon("--target dev51");
    EXPECT_TRUE(mentions(status()["server"], "PulseAudio"));
    EXPECT_EQ(status()["latency_frames"], 1024);
    const Audio music = followed_by(Audio(2, Signal(24000)), Band(1, 1).mix());
    EXPECT_LT(playback_error_db("paplay -d encircle", music, engine_output(shipped("5.1"), music)),
              -80);
    const Audio film = followed_by(Audio(8, Signal(24000)),
                                   only_in(6, 8, voice(1, 0.5)) + only_in(2, 8, voice(2, 0.5)));
    EXPECT_LT(
        playback_error_db("paplay -d encircle.surround", film, engine_output(shipped("5.1"), film)),
        -80);
}

TEST_F(OnPulseAudio, MetersGiveTheLevelsAndTheDirection) {
    start_daemon("--target dev51");
    expect_true_meters();
}

TEST_F(OnPulseAudio, ItFollowsTheDeviceTakesSettingsAndCleansUp) {
    start_daemon();
    await("the default", [&] { return default_sink() == "encircle"; });
    const auto player = keep_playing(sound, "--latency-msec=200");
    sh("encircle set gain=-6");
    EXPECT_NEAR(level_db(listen("dev51", five_one, 0.512)[2], sound), db(4) - 6, 0.1);

    choose_default("dev20");
    await_route("dev20");
    await("the player",
          [&] { return default_sink() == "encircle" && status()["streams"].size() == 1; });
    EXPECT_NEAR(level_db(listen("dev20", "FL,FR", 0.512), sound), db(4), 0.1);

    sh("pactl unload-module $(pactl list short modules | grep 'sink_name=dev20' | cut -f1)");
    await_route("dev51");
    await("the player",
          [&] { return default_sink() == "encircle" && status()["streams"].size() == 1; });
    EXPECT_NEAR(level_db(listen("dev51", five_one, 0.512)[2], sound), db(4) - 6, 0.1);

    daemon->stop(SIGKILL);
    start_daemon();
    EXPECT_EQ(own_modules(), "4\n");
    EXPECT_EQ(daemon->stop(), 0);
    EXPECT_EQ(own_modules(), "0\n");
    EXPECT_EQ(default_sink(), "dev51");
    EXPECT_TRUE(player->running());
}

TEST_F(OnPulseAudio, TheSoundGoesOnInPlaceAfterARewind) {
    start_daemon("--target dev51");
    const Signal speech = pink_noise(1, 6);
    const auto player = keep_playing(panned(speech, 0), "-d encircle");
    const Audio heard = record("dev51", five_one, [&] {
        for (const char* volume : {"0.98", "0.96", "0.98", "1.0"}) { // Each change rewinds.
            pause_for(0.3);
            sh(std::string("pactl set-sink-volume encircle ") + volume);
        }
    });
    const Signal centre = slice(heard[2], 9600, heard[2].size());
    const auto start = static_cast<std::size_t>(likeness(speech, centre, speech.size()).lag);
    for (std::size_t at = 0; at + 480 < centre.size(); at += 480)
        ASSERT_LT(
            error_db(slice(centre, at, at + 480), slice(speech, start + at, start + at + 480)), -20)
            << at;
}

TEST_F(OnPulseAudio, SurroundStreamsMoveTheVolumeIsSharedAndTheServerMayRestart) {
    start_daemon();
    pulse->stop(SIGKILL);
    pulse.reset();
    await("the loss", [&] { return status()["target"].is_null(); });
    start_pulseaudio();
    await("the default", [&] { return default_sink() == "encircle"; });
    const Audio rear = only_in(4, 6, sound[0]);
    const auto player = keep_playing(rear, "--latency-msec=200");
    await("the move", [&] { return status()["streams"][0]["sink"] == "encircle.surround"; });
    sh("pactl set-sink-volume encircle 0.5");
    await("the volume",
          [&] { return has(sh("pactl get-sink-volume encircle.surround").output, "-6.02 dB"); });
    Audio heard;
    await("the sound", [&] { // An idle null sink has rendered up to 2 s ahead.
        heard = listen("dev51", five_one, 0.512);
        return level_db(heard[4], rear) > db(4) - 6.1;
    });
    EXPECT_LT(level_db(heard[2], heard), -80);
    EXPECT_TRUE(mentions(sh("encircle test-speakers FC").output, "front-center"));
}

} // namespace
} // namespace encircle
