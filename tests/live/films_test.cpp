// Films through the surround sink, on both servers.
#include "live/rig.hpp"

namespace encircle {
namespace {

class Films : public OnEitherServer {
protected:
    Films() {
        plug("cinema", names_of(surround_sink_channels(), ","));
        choose_default("cinema");
        start_daemon();
        await_route("cinema");
    }
};
ON_EITHER_SERVER(Films);

constexpr const char* all_heights = "TFL,TFR,TRL,TRR";
constexpr const char* map_of_714 =
    "--channel-map=front-left,front-right,front-center,lfe,rear-left,rear-right,side-left,"
    "side-right,top-front-left,top-front-right,top-rear-left,top-rear-right";

TEST_P(Films, HeightChannelsReachTheirOwnLoudspeakers) {
    const Audio film = only_in(8, 12, centred_tone()[0]) + only_in(11, 12, tone(750, 0.128));
    const auto player = keep_playing_as("film", film, map_of_714);
    await_sink("film", "encircle.surround");
    await_level("cinema", "TFL,TRR", film, 0);
    EXPECT_LT(level_on("cinema", "FL,FR,FC,RL,RR,SL,SR,TFR,TRL", film), -100);
}

TEST_P(Films, OnlyWhatAStreamLacksIsFilledAndOnlyIfAsked) {
    const Signal sound = centred_tone()[0];
    const Audio rear = only_in(4, 6, sound);
    auto player = keep_playing_as("film", rear);
    await_sink("film", "encircle.surround");
    await_level("cinema", "RL", rear, 0);
    EXPECT_LT(level_on("cinema", std::string("SL,") + all_heights, rear), -100);

    sh("encircle set upmix.surround=true");
    await_level("cinema", "SL", rear, -3);
    player.reset();
    const Audio game = only_in(4, 8, sound) + only_in(0, 8, white_noise(1, sound.size())) +
                       only_in(1, 8, white_noise(2, sound.size()));
    player = keep_playing_as("game", game);
    await_sink("game", "encircle.surround");
    await_level("cinema", "RL", rear, 0);
    EXPECT_LT(level_on("cinema", "SL", rear), -100);
    EXPECT_GT(level_on("cinema", all_heights, game), -15);
}

} // namespace
} // namespace encircle
