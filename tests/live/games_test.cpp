// Games on real SDL2 and OpenAL, on both servers. ffplay plays through SDL2.
#include "base/text.hpp"
#include "live/rig.hpp"

namespace encircle {
namespace {

class Games : public OnEitherServer {
protected:
    Games() { choose_default("dev20"); }

    void switch_on() {
        sh("encircle set --save games.surround=true");
        await("the default", [&] { return default_sink() == "encircle.surround"; });
    }

    /// Wine asks in this way.
    int channels_offered(const std::string& launcher = "") const {
        const std::string said =
            sh("head -c 4800 /dev/zero | LC_ALL=C " + launcher + " pacat -v --fix-channels").errors;
        const auto words = split(said.substr(said.rfind("Using sample spec")), " ");
        return std::stoi(words.at(4));
    }

    nlohmann::json only_stream(int channels) const {
        nlohmann::json streams;
        await("the game", [&] {
            streams = status()["streams"];
            return streams.size() == 1 && streams[0]["channels"] == channels &&
                   streams[0]["treatment"] == "surround";
        });
        return streams[0];
    }

    void expect_sound_on_the_left() {
        const Audio ears = listen_to_sound("dev20", "FL,FR", 0.3);
        EXPECT_GT(level_db(ears[0], ears[1]), 1);
    }

    void await_volume(const std::string& sink, const std::string& percent) const {
        await(percent + " on " + sink,
              [&] { return has(sh("pactl get-sink-volume " + sink).output, " " + percent); });
    }

    const std::string openal_game = ENCIRCLE_BUILD_DIR "/tests/live/openal-game";
    const Audio front = only_in(0, 8, centred_tone()[0]);
    const double half_db = 60 * std::log10(0.5); ///< Mixers' percentages are cube roots.
};
ON_EITHER_SERVER(Games);

TEST_P(Games, TheSwitchGivesOpenAl71WithLittleDelay) {
    start_daemon("--profile headphones");
    EXPECT_EQ(channels_offered(), 2);
    switch_on();
    EXPECT_EQ(channels_offered(), 8);
    const auto game = spawn(openal_game);
    EXPECT_LT(only_stream(8)["latency_ms"], 5);
    expect_sound_on_the_left();
}

TEST_P(Games, TheSidesOfAnSdlGamePlayFromTheSides) {
    const std::string room = "FL,FR,FC,LFE,RL,RR,SL,SR";
    plug("room", room);
    choose_default("room");
    start_daemon();
    await_route("room");
    const auto game = spawn("env SDL_AUDIODRIVER=pulseaudio ffplay -nodisp -f lavfi "
                            "'aevalsrc=0|0|0|0|0|0|sin(2*PI*375*t)/10|0:c=7.1:s=48000'");
    await("the side", [&] {
        const Audio heard = listen("room", room, 0.256);
        return peak_of(heard) > 0.09 && level_db(Audio{heard[6]}, heard) > -0.1;
    });
}

TEST_P(Games, TheVolumeStaysTheDevicesThroughTheSwitchAndACrash) {
    sh("pactl set-sink-volume dev20 50%");
    start_daemon("--profile stereo");
    const auto game = keep_playing_as("game", front);
    await_sink("game", "encircle.surround");
    await_level("dev20", "FL", front, half_db);
    switch_on();
    await_volume("encircle.surround", "50%");
    await_level("dev20", "FL", front, half_db);

    sh("pactl set-sink-volume @DEFAULT_SINK@ 25%");
    await_volume("dev20", "25%");
    await_level("dev20", "FL", front, 2 * half_db);
    daemon->stop(SIGKILL);
    await("the device", [&] { return default_sink() == "dev20"; });
    await_volume("dev20", "25%");
    start_daemon("--profile stereo");
    await("the default", [&] { return default_sink() == "encircle.surround"; });
    await_volume("encircle.surround", "25%");
    await_level("dev20", "FL", front, 2 * half_db);
}

TEST_P(Games, SwitchingOffGivesTheDefaultBackAndMakesNothingLouder) {
    sh("pactl set-sink-volume dev20 50%");
    start_daemon("--profile stereo");
    switch_on();
    const Audio film = only_in(0, 6, centred_tone()[0]);
    const auto player = keep_playing_as("film", film);
    await_sink("film", "encircle.surround");
    await_level("dev20", "FL", film, half_db);
    const Audio heard = record("dev20", "FL", [&] {
        sh("encircle set games.surround=false");
        await("the device", [&] { return default_sink() == "dev20"; });
    });
    EXPECT_LT(peak_of(heard), 1.1 * gain_from_db(half_db) * peak_of(film));
    await_level("dev20", "FL", film, half_db);
}

TEST_P(Games, TheMuteOfTheDefaultSinkIsTheDevices) {
    start_daemon();
    switch_on();
    // PipeWire 1.4 does not show the mute of a device that has never played.
    const auto player = keep_playing(centred_tone());
    await_level("dev20", "FL,FR", centred_tone(), 0);
    sh("pactl set-sink-mute @DEFAULT_SINK@ 1");
    await("the mute", [&] { return has(sh("LC_ALL=C pactl get-sink-mute dev20").output, "yes"); });
}

TEST_P(Games, TheSwitchBelongsToItsDevice) {
    start_daemon();
    switch_on();
    choose_default("dev51");
    await_route("dev51");
    let_daemon_act();
    EXPECT_EQ(default_sink(), "dev51");
    choose_default("dev20");
    await("the default", [&] { return default_sink() == "encircle.surround"; });
    EXPECT_EQ(daemon->stop(), 0);
    await("the device", [&] { return default_sink() == "dev20"; });
}

TEST_P(Games, UnderTheSwitchStereoIsUpmixedEvenIfPadded) {
    choose_default("dev51");
    start_daemon();
    switch_on();
    Audio padded = centred_tone();
    padded.resize(8, Signal(padded[0].size()));
    for (const Audio& music : {centred_tone(), padded}) {
        const auto player = keep_playing_as(fmt::format("music{}", music.size()), music);
        await_level("dev51", "FC", music, 0);
    }
}

TEST_P(Games, LaunchGivesOneGame71AndTheSettingsForGames) {
    start_daemon("--profile headphones --for film");
    EXPECT_EQ(channels_offered("encircle launch --"), 8);
    auto game = spawn("encircle launch -- " + openal_game);
    const auto stream = only_stream(8);
    EXPECT_EQ(stream["sink"], "encircle.games-surround");
    EXPECT_LT(stream["latency_ms"], 5) << "a film's dialogue would take longer";
    expect_sound_on_the_left();
    EXPECT_EQ(default_sink(), "dev20");
    EXPECT_EQ(game->stop(SIGUSR1), 128 + SIGUSR1);
    await("its sink to go", [&] { return !has(sh("pactl list short sinks").output, "games"); });
}

TEST_P(Games, ALaunchedGamePlaysOnWhenEncircleStops) {
    start_daemon("--profile headphones");
    const auto game = spawn("encircle launch -- " + openal_game);
    only_stream(8);
    EXPECT_EQ(daemon->stop(), 0);
    await("the device", [&] { return sink_of("openal-game") == "dev20"; });
    expect_sound_on_the_left();
}

} // namespace
} // namespace encircle
