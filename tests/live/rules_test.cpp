// Applications with rules of their own, on both servers.
#include "base/text.hpp"
#include "live/rig.hpp"

namespace encircle {
namespace {

class Rules : public OnEitherServer {
protected:
    void give(const std::string& rule) const {
        const Outcome outcome = sh("encircle apps --rule " + rule);
        ASSERT_EQ(outcome.status, 0) << outcome.errors;
    }

    std::size_t own_sink_count() const {
        const auto lines = split(sh("pactl list short sinks").output, "\n");
        return static_cast<std::size_t>(
            std::ranges::count_if(lines, [](const auto& line) { return has(line, "encircle"); }));
    }

    const Audio& sound = centred_tone();
};
ON_EITHER_SERVER(Rules);

TEST_P(Rules, ACallGetsTheWiringAndTheGainWithin4Ms) {
    start_daemon("-s gain=-6 -s speakers.FL.wired_to=RL -s speakers.RL.wired_to=FL");
    const Audio left = only_in(0, 2, sound[0]);
    const auto call = keep_playing_as("call", left, "--property=media.role=phone");
    await_sink("call", "encircle.corrections");
    await_level("dev51", "RL", left, -6);
    await_level("dev51", "FL,FR,FC,RR", left, -100);
    EXPECT_LT(stream_status("call")["latency_ms"], 4);
    EXPECT_TRUE(mentions(sh("encircle apps").output, "only corrected, since it is a call"));
}

TEST_P(Rules, ARuleActsAtOnceAndAfterARestart) {
    start_daemon();
    const auto player = keep_playing_as("radio", sound);
    await_level("dev51", "FC", sound, 0);
    give("RADIO=corrections");
    await_level("dev51", "FC", sound, -100);
    daemon->stop();
    start_daemon();
    await_sink("radio", "encircle.corrections");
    give("radio=auto");
    await_level("dev51", "FC", sound, 0);
}

TEST_P(Rules, APresetsNameStaysText) {
    scratch.write("config/encircle/presets/It's \"quiet\" a=b.toml", "gain = -12");
    start_daemon();
    give(R"("radio=preset:it's \"quiet\" a=b")");
    const auto player = keep_playing_as("radio", sound);
    await_level("dev51", "FC", sound, -12);
    EXPECT_TRUE(mentions(sh("pactl list sinks").output, "Preset It's \"quiet\" a=b"));
}

TEST_P(Rules, TheSumOfSeveralDoesNotClip) {
    scratch.write("config/encircle/presets/Wide.toml", "[upmix]\nwidth = 120");
    choose_default("dev20");
    start_daemon("--profile headphones");
    std::vector<std::unique_ptr<Process>> players;
    const Audio loud = (0.9 / peak_of(sound)) * sound;
    for (const std::string rule : {"auto", "binaural", "corrections", "preset:Wide"}) {
        const std::string name = rule.substr(0, 4);
        give(fmt::format("{}={}", name, rule));
        players.push_back(keep_playing_as(name, loud));
        await("its sink", [&] {
            return sink_of(name).starts_with(rule == "auto" ? "encircle" : "encircle." + name);
        });
    }
    const float peak = peak_of(listen_to_sound("dev20", "FL,FR", 1));
    EXPECT_LT(peak, 1);
    EXPECT_GT(peak, 0.1);
}

TEST_P(Rules, ASinkComesAndGoesWithItsApplication) {
    start_daemon();
    const auto music = keep_playing_as("music", sound);
    await_sink("music", "encircle");
    give("walk=binaural");
    const std::size_t usual = own_sink_count();
    for (int round = 0; round < 2; ++round) {
        auto player = keep_playing_as("walk", sound);
        await_sink("walk", "encircle.binaural");
        player.reset();
        await("the sink to go", [&] { return own_sink_count() == usual; });
    }
    await_level("dev51", "FC", sound, 0);
    EXPECT_FALSE(mentions(daemon->errors(), "has gone"));
}

TEST_P(Rules, ARulesSinkFollowsToAnotherDevice) {
    start_daemon("-s gain=-6");
    give("radio=corrections");
    const auto player = keep_playing_as("radio", sound);
    await_sink("radio", "encircle.corrections");
    choose_default("dev20");
    await_level("dev20", "FL,FR", sound, -6);
}

} // namespace
} // namespace encircle
