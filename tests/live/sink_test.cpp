// What the sinks do to sound on PipeWire.
#include "base/text.hpp"
#include "live/alsa_card.hpp"
#include "live/rig.hpp"
#include "server/pipewire/client.hpp"
#include "server/pipewire/stream.hpp"

#include <thread>

namespace encircle {
namespace {

class Sinks : public OnPipeWire {
protected:
    /// The latency in frames that the graph tells pw-play's port.
    long told_latency() const {
        for (const auto& object : nlohmann::json::parse(sh("pw-dump").output))
            if (object["type"] == "PipeWire:Interface:Port" &&
                object["info"]["props"].value("port.alias", "") == "pw-play:output_FL")
                for (const auto& latency : object["info"]["params"]["Latency"])
                    if (latency["direction"] == "Input")
                        return latency["minRate"];
        return -1;
    }

    /// By recording the sink's input and the device's in one stream.
    long measured_latency(int rate) {
        const std::string file = scratch / "both.wav";
        const auto recorder = spawn(fmt::format(
            "pw-record --target 0 --rate {} --format f32 --channel-map FL,FR,FC, --channels 3 {}",
            rate, file));
        // The monitor of the graph's driver is a cycle late, so another device is made the driver.
        await("links",
              [&] { return sh("pw-link dev51:monitor_FL pw-record:input_FC").status == 0; });
        await("links",
              [&] { return sh("pw-link encircle:monitor_FL pw-record:input_FL").status == 0; });
        await("links",
              [&] { return sh("pw-link dev714:monitor_FC pw-record:input_FR").status == 0; });
        const auto start = std::filesystem::file_size(file);
        await("the recording", [&] { return std::filesystem::file_size(file) > start + 300000; });
        recorder->stop(SIGINT);
        const Audio both = read_audio(file).audio;
        return likeness(both[1], both[0], 10000).lag;
    }

    std::string state_of(const std::string& node) const {
        return sh("pw-cli info " + node + " | grep -o 'state: .*'").output;
    }

    Audio music = Band(1, 1).mix();
};

TEST_F(Sinks, TheDeviceGetsWhatTheEngineGivesFromEitherKindOfClient) {
    start_pipewire_pulse();
    start_daemon("--profile 5.1 --target dev51");
    const Audio wanted = engine_output(shipped("5.1"), music);
    EXPECT_LT(playback_error_db("pw-play --target encircle", music, wanted), -100);
    daemon->stop();
    start_daemon("--profile 5.1 --target dev51");
    EXPECT_LT(playback_error_db("paplay -d encircle", music, wanted), -100);
    EXPECT_TRUE(mentions(sh("pactl list sinks").output, "Description: Encircle\n"));
    EXPECT_EQ(default_sink(), "dev51");
}

TEST_F(Sinks, AsTheDefaultTheirVolumeActsOnce) {
    start_pipewire_pulse();
    start_daemon("--default --set upmix.method=none");
    await("the default", [&] { return default_sink() == "encircle"; });
    const Signal sound = tone(375, 0.128);
    const auto stereo = keep_playing(only_in(0, 2, sound));
    const auto surround = keep_playing(only_in(5, 6, sound), "--target encircle.surround");
    await("both", [&] { return status()["streams"].size() == 2; });
    EXPECT_EQ(peers_of("encircle.output"), "dev51");

    for (const auto& [command, gain] : {std::pair{"set-sink-volume encircle 0.5", 0.5},
                                        {"set-sink-volume encircle.surround 0.25", 0.25},
                                        {"set-sink-mute encircle 1", 0.0},
                                        {"set-sink-mute encircle.surround 0", 0.25}}) {
        sh(std::string("pactl ") + command);
        await("the device's volume", [&, wanted = gain] {
            return std::abs(status()["volume"].get<double>() - wanted) < 1e-3;
        });
        const Audio heard = listen("dev51", five_one, 0.256);
        for (const std::size_t channel : {0, 5})
            EXPECT_NEAR(peak_of({heard[channel]}), gain * peak_of({sound}), 1e-4) << command;
    }
}

TEST_F(Sinks, ClientsAreToldTheMeasuredLatencyAfterEachChange) {
    start_daemon("--target dev714");
    const Signal noise = white_noise(1, 96000);
    const auto player = keep_playing({noise, noise}, "--target encircle");
    for (const auto& [command, frames] : std::vector<std::pair<std::string, long>>{
             {"true", 1024},
             {"encircle set upmix.latency=low", 256},
             {"pw-metadata -n settings 0 clock.force-quantum 8192", 256},
             {"pw-metadata -n settings 0 clock.force-rate 96000", 512},
             {"pw-metadata -n settings 0 clock.force-rate 44100", 221}}) {
        sh(command);
        EXPECT_TRUE(eventually([&, wanted = frames] { return told_latency() == wanted; }))
            << command << ": " << told_latency();
        EXPECT_EQ(status()["latency_frames"], frames);
        EXPECT_EQ(measured_latency(status()["rate"]), frames) << command;
    }
    // So short a cycle may be missed on a busy machine; the sound must go on all the same.
    sh("pw-metadata -n settings 0 clock.force-quantum 32");
    await("the sound at the shortest cycle", [&] {
        return std::abs(level_db(listen("dev714", five_one, 0.5)[2], slice(noise, 0, 24000)) -
                        1.5) < 3;
    });
}

TEST_F(Sinks, TheToldLatencyIncludesTheDevicesOwn) {
    // A device of this test's own, since a null sink has no latency
    setenv("PIPEWIRE_RUNTIME_DIR", environment["PIPEWIRE_RUNTIME_DIR"].c_str(), 1);
    setenv("PIPEWIRE_REMOTE", "pipewire-0", 1);
    EventLoop events;
    Deferred finish(events, [&] { events.quit(); });
    std::thread loop([&] { // PipeWire's loop belongs to the thread that makes it.
        Client client(events);
        const Handle<pw_core, pw_core_disconnect> core(client.connect());
        std::optional<Stream> device;
        Deferred publish(events, [&] {
            spa_latency_info own{};
            own.direction = SPA_DIRECTION_INPUT;
            device->publish({latency_pod(delayed(own, 300))});
        });
        device.emplace(core.get(), Properties{{"node.name", "slow"}, {"media.class", "Audio/Sink"}},
                       PW_DIRECTION_INPUT, 0, customary_channels(6),
                       Stream::Events{[] {}, [&] { publish.request(); }, {}});
        events.run();
    });
    EXPECT_EQ(error_from([&] {
                  start_daemon("--target slow --wait");
                  const auto player = keep_playing(music, "--target encircle");
                  await("1324 frames", [&] { return told_latency() == 1324; });
              }),
              "");
    finish.request();
    loop.join();
}

TEST_F(Sinks, TheyGoToSleepOnlyWhenTheTailHasDrained) {
    start_daemon("--target dev51 --set upmix.method=reverb");
    // A recorder keeps the device running, so the drain is watched without one.
    const std::string file =
        scratch.write("burst.wav", slice(panned(white_noise(1, 16384), 0), 0, 16384));
    await("the reverberation to outlast the player", [&] { // A busy machine may look too late.
        sh("pw-play --target encircle " + file);
        return has(state_of("dev51"), "running");
    });
    await("the device to be suspended", [&] {
        return has(state_of("dev51"), "suspended") && has(state_of("encircle"), "suspended");
    });

    const std::string wake_ups =
        fmt::format("cat /proc/{}/task/*/status | grep ctxt_switches", daemon->id());
    EXPECT_TRUE(eventually([&] { // After its last look at what the commands above have done
        const std::string before = sh(wake_ups).output;
        pause_for(1.5);
        return sh(wake_ups).output == before;
    }));

    const std::string silence = scratch.write("silence.wav", Audio(2, Signal(12000)));
    EXPECT_EQ(
        peak_of(record("dev51", five_one, [&] { sh("pw-play --target encircle " + silence); })), 0);
}

TEST_F(Sinks, ACardGetsTheEndOfASoundWhosePlayerHasGone) {
    const AlsaCard card(environment, true, "card");
    start_daemon("--target card --profile headphones --set upmix.latency=quality --set "
                 "upmix.method=covariance");
    const Audio sound = panned(white_noise(1, 16384), 10);
    const Audio wanted = engine_output(
        shipped("headphones", "upmix.latency=quality upmix.method=covariance"), sound);
    const std::string file =
        scratch.write("sound.wav", followed_by(Audio(2, Signal(16384)), sound));
    double error = 0;
    EXPECT_TRUE(eventually([&] { // A busy machine may starve the card.
        const double start = AlsaCard::now();
        sh("pw-play --target encircle " + file);
        const Audio heard = card.sound(start, AlsaCard::now() + 1);
        const auto lag = likeness(heard[0], wanted[0], heard[0].size() / 2).lag;
        const auto first = static_cast<std::size_t>(std::abs(lag));
        return (error = error_db(slice(heard, first, first + wanted[0].size()), wanted)) < -50;
    })) << error;
}

TEST_F(Sinks, ASurroundStreamMovesToTheSurroundSinkUnlessItWasPlaced) {
    start_daemon("--default");
    await("the default", [&] { return default_sink() == "encircle"; });
    const Audio rear = only_in(4, 6, tone(375, 0.128));
    auto player = keep_playing(rear);
    await("the move", [&] { return peers_of("pw-play") == "encircle.surround"; });
    const Audio heard = listen_to_sound("dev51", five_one, 0.256);
    EXPECT_NEAR(level_db(heard[4], rear), db(2), 0.1);
    EXPECT_LT(level_db(pick(heard, {0, 1, 2}), heard), -100) << "nothing is upmixed twice";

    for (const auto& [audio, options] : {std::pair{music, ""}, {rear, "--target encircle"}}) {
        player.reset();
        await("silence", [&] { return peers_of("pw-play").empty(); });
        player = keep_playing(audio, options);
        await("the stream", [&] { return status()["streams"].size() == 1; });
        let_daemon_act();
        EXPECT_EQ(peers_of("pw-play"), "encircle") << options;
    }
}

TEST_F(Sinks, StereoPaddedWithSilentChannelsIsUpmixed) {
    start_daemon("--target dev51");
    const Signal sound = tone(375, 0.128);
    const auto player =
        keep_playing(only_in(0, 8, sound) + only_in(1, 8, sound), "--target encircle.surround");
    await("the upmixer", [&] { return status()["surround_latency_frames"] == 1024; });
    await("the end of the cross-fade", [&] {
        const Audio heard = listen("dev51", five_one, 0.3);
        return level_db(heard[2], heard) > -0.1;
    });
}

TEST_F(Sinks, HeadphonesGetTheSameAsAFileFromBothSinks) {
    start_daemon("--target dev51 --profile headphones");
    const Audio film = only_in(6, 8, voice(1, 0.5)) + only_in(2, 8, voice(2, 0.5));
    for (const auto& [sink, input] : {std::pair{"encircle", music}, {"encircle.surround", film}}) {
        Audio wanted = engine_output(shipped("headphones"), input);
        wanted.resize(6, 0 * wanted[0]);
        EXPECT_LT(playback_error_db(fmt::format("pw-play --target {}", sink), input, wanted), -100)
            << sink;
    }
}

// WirePlumber 0.4 has no smart filters; there the sink is simply not the default.
TEST_F(Sinks, AsASmartFilterItSitsInFrontOfTheDefaultDevice) {
    links_its_recorders = true;
    start_daemon("--smart");
    const bool has_smart_filters = has_wireplumber_0_5();
    const auto player = keep_playing(panned(tone(375, 0.128), 0));
    await("the way",
          [&] { return peers_of("pw-play") == (has_smart_filters ? "encircle" : "dev51"); });
    EXPECT_EQ(default_sink(), "dev51");
    await_level("dev51", has_smart_filters ? "FC" : "FL,FR", centred_tone(), 0);
}

} // namespace
} // namespace encircle
