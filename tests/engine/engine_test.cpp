#include "engine/live_engine.hpp"
#include "support/testing.hpp"

#include <thread>

namespace encircle {
namespace {

/// Every method, and every renderer.
std::vector<std::pair<std::string, Profile>> variety() {
    std::vector<std::pair<std::string, Profile>> profiles;
    for (const auto& method : method_names())
        profiles.emplace_back(method, shipped("9.1", "upmix.method=" + method));
    for (const char* name : {"headphones", "laptop", "desktop"})
        profiles.emplace_back(name, shipped(name));
    profiles.emplace_back("binaural", shipped("7.1", "input.content=binaural"));
    profiles.emplace_back(
        "a real room",
        shipped("5.1", "bass.mode=redirect speakers.RL.distance=1 upmix.latency=quality"));
    return profiles;
}

TEST(Engine, GivesTheSameOutputForBlocksOfOneTo8192Frames) {
    const Audio music = Band(1, 0.3).mix();
    // With a silence that it sleeps in, and a passage that it limits
    const Audio input = followed_by(slice(music, 0, 48000), 20 * music);
    for (const auto& [name, profile] : variety()) {
        Engine whole(profile, {}, {});
        const Audio wanted = run(whole, input, {8192});
        Engine cut(profile, {}, {});
        EXPECT_LT(error_db(run(cut, input, {1, 1, 7, 1, 64, 333, 2, 1025, 512, 5000}), wanted),
                  -100)
            << name;
    }
}

TEST(Engine, GivesTheSameOutputOnEveryInstructionSet) {
    const Audio input = Band(1, 0.4).mix();
    for (const auto& [name, profile] : variety()) {
        const Audio wanted = play(profile, input, {test_rate, Isa::scalar});
        for (const Isa isa : supported_isas())
            EXPECT_LT(error_db(play(profile, input, {test_rate, isa}), wanted), -60)
                << name << " on " << name_of(isa);
    }
}

TEST(Engine, NeverAllocatesWhileItProcesses) {
    ASSERT_GT(allocations_in([] { white_noise(1, 100); }), 0);
    for (const double rate : {8000, 44100, 192000}) {
        const Audio input = 30 * Audio{white_noise(1, 20000), white_noise(2, 20000)};
        for (const auto& [name, profile] : variety()) {
            Engine engine(profile, {}, {rate});
            Audio output(engine.ports().outputs.size(), input[0]);
            const auto in = inputs_of(input);
            const auto out = outputs_of(output);
            EXPECT_EQ(
                allocations_in([&] { engine.process(in.data(), out.data(), input[0].size()); }), 0)
                << name;
        }
    }
}

TEST(Engine, StatesItsTrueLatency) {
    const Audio input = panned(white_noise(1, 12000), 0);
    for (const char* name : {"5.1", "stereo", "headphones", "laptop", "desktop"}) {
        for (const char* change : {"upmix.latency=low", "upmix.latency=quality", "bypass=true"}) {
            Engine engine(shipped(name, change), {}, {});
            EXPECT_EQ(likeness(sum_of(run(engine, input)), input[0], 4000).lag, engine.latency())
                << name << " " << change;
        }
    }
}

TEST(Engine, TakesNanAndInfinityForSilence) {
    Audio clean = Band(1, 0.3).mix();
    Audio dirty = clean;
    for (std::size_t n = 1000; n < 1100; ++n) {
        clean[n % 2][n] = 0;
        dirty[n % 2][n] = n % 3 == 0 ? NAN : n % 3 == 1 ? INFINITY : -INFINITY;
    }
    for (const auto& [name, profile] : variety())
        EXPECT_EQ(play(profile, dirty), play(profile, clean)) << name;
}

TEST(Engine, KeepsFullScaleAndAntiPhaseWithinFullScale) {
    Signal square(12000);
    for (std::size_t n = 0; n < square.size(); ++n)
        square[n] = n / 300 % 2 == 0 ? 1 : -1;
    for (const auto& [name, profile] : variety()) {
        for (const Audio& input : {Audio{square, square}, Audio{square, -1 * square},
                                   1e30 * Audio{square, 0 * square}, Audio(8, square)}) {
            const float peak = peak_of(play(profile, input));
            EXPECT_LE(peak, 1) << name;
            EXPECT_GT(peak, 0.3) << name;
        }
    }
}

TEST(Engine, LetsItsTailsDieAwayAndThenSleeps) {
    const Audio burst = Band(1, 0.2).mix();
    for (const auto& [name, profile] : variety()) {
        Engine engine(profile, {}, {});
        EXPECT_EQ(peak_of(run(engine, 0 * burst)), 0);
        EXPECT_TRUE(engine.asleep());
        run(engine, burst);
        Audio last;
        for (int block = 0; block < 200 && !engine.asleep(); ++block)
            last = run(engine, Audio(2, Signal(512)));
        EXPECT_TRUE(engine.asleep()) << name;
        EXPECT_LT(peak_of(last), 1e-6) << name;
    }
}

TEST(Engine, RoutesByNameAndFoldsWhatTheDeviceLacks) {
    const Audio input = Band(1, 0.3).mix();
    const auto on = [&](const char* name, const char* channels) {
        Engine engine(shipped(name), {stereo_channels(), parse_channels(channels)}, {});
        return run(engine, input);
    };
    const Audio usual = on("5.1", "FL FR FC LFE RL RR");
    EXPECT_EQ(on("5.1", "SR FL AUX3 FC FR SL LFE"),
              (Audio{usual[5], usual[0], 0 * usual[0], usual[2], usual[1], usual[4], usual[3]}));
    EXPECT_NEAR(level_db(on("7.1.4", "FL FR"), mains(usual)), 0, 0.5);
    const Audio laptop = on("laptop", "FL FR RL RR");
    EXPECT_EQ(pick(laptop, {2, 3}), pick(laptop, {0, 1}));
    EXPECT_GT(level_db(on("headphones", "MONO"), input), -1);
    EXPECT_TRUE(mentions(error_from([&] { on("5.1", "AUX0 AUX1"); }), "do not say where"));
    EXPECT_TRUE(
        mentions(error_from([] { Engine(shipped("5.1"), {}, {4000}); }), "sample rate of 4000"));
}

/// Plays as a sound server would, and does the control thread's work between blocks.
Audio play_live(LiveEngine& engine, const Audio& input, double rate = test_rate) {
    Audio output(engine.ports().outputs.size(), Signal(input[0].size()));
    for (std::size_t done = 0; done < input[0].size(); done += 240) {
        const auto in = inputs_of(input, done);
        const auto out = outputs_of(output, done);
        bool wants_service = false;
        EXPECT_EQ(allocations_in(
                      [&] { wants_service = engine.process(in.data(), out.data(), 240, rate); }),
                  0);
        if (wants_service)
            engine.service();
    }
    return output;
}

TEST(LiveEngine, ChangesAnySettingWithoutAClickOrAGap) {
    const Audio input = panned(tone(200, 0.4), 12);
    LiveEngine engine(shipped("5.1"), {}, test_rate);
    Audio output = play_live(engine, input);
    for (const char* change : {"upmix.width=90", "bypass=true", "upmix.method=passive",
                               "output.mode=headphones", "gain=-6"}) {
        engine.set_profile(shipped("5.1", change));
        output = followed_by(output, play_live(engine, input));
    }
    EXPECT_LT(roughness(slice(output, 4800, output[0].size())), 1.5 * roughness({tone(200, 0.1)}));
    for (std::size_t start = 4800; start < output[0].size(); start += 480)
        EXPECT_GT(level_db(slice(output, start, start + 480), slice(input, 0, 480)), -12) << start;
    EXPECT_NEAR(level_db(slice(mains(output), output[0].size() - 4800, output[0].size()),
                         slice(input, 0, 4800)),
                -6, 0.1);
}

TEST(LiveEngine, KeepsTheLastGoodProfileFollowsTheRateAndFlushes) {
    LiveEngine engine(shipped("5.1"), {}, test_rate);
    EXPECT_TRUE(mentions(error_from([&] {
                             engine.set_profile(
                                 shipped("headphones", "headphones.hrtf=/absent.sofa"));
                         }),
                         "/absent.sofa"));
    EXPECT_EQ(engine.profile(), shipped("5.1"));
    const Audio input = panned(tone(200, 0.5), 0);
    play_live(engine, input, 96000);
    EXPECT_EQ(engine.latency(), 2048);
    engine.flush();
    EXPECT_EQ(peak_of(play_live(engine, 0 * input, 96000)), 0);
}

TEST(LiveEngine, UpmixesPaddedStereoButNotAFilmsFrontOnlyPassage) {
    const Signal speech = voice(1, 2);
    const Audio front_only = only_in(0, 8, speech) + only_in(1, 8, speech);
    LiveEngine engine(shipped("5.1"), {customary_channels(8)}, test_rate);
    const auto centre_db = [&] {
        const Audio output = slice(play_live(engine, front_only), 72000, 96000);
        return level_db(output[2], output);
    };
    EXPECT_GT(centre_db(), -0.5);
    const Signal effect = tone(500, 0.5);
    EXPECT_NEAR(level_db(play_live(engine, only_in(5, 8, effect))[5], effect), 0, 0.7)
        << "nothing is lost while it changes back";
    EXPECT_LT(centre_db(), -100);
    engine.begin_programme();
    EXPECT_GT(centre_db(), -0.5);
}

// ThreadSanitizer watches this one.
TEST(Threads, ProfilesChangeWhileTheAudioThreadRuns) {
    LiveEngine engine(shipped("5.1"), {customary_channels(8)}, test_rate);
    std::atomic<bool> finished = false;
    std::atomic<int> blocks = 0;
    float peak = 0;
    float metered = 0;
    std::thread audio([&] {
        const Audio input = only_in(0, 8, white_noise(1, 4096));
        Audio output(6, Signal(4096));
        for (; !finished; ++blocks) {
            engine.process(inputs_of(input).data(), outputs_of(output).data(), 4096,
                           blocks / 20 % 2 == 0 ? 48000 : 44100);
            peak = std::max(peak, peak_of(output));
        }
    });
    for (int round = 0; round < 2; ++round) {
        for (const auto& entry : variety()) {
            engine.set_profile(entry.second);
            for (const int until = blocks + 2 * round; blocks < until; std::this_thread::yield()) {
                engine.service();
                metered = std::max(metered, engine.read_meters().outputs[0]);
            }
            round == 0 ? engine.flush() : engine.begin_programme();
        }
    }
    finished = true;
    audio.join();
    EXPECT_GT(metered, 0);
    EXPECT_GT(peak, 0.01);
    EXPECT_LE(peak, 1);
}

} // namespace
} // namespace encircle
