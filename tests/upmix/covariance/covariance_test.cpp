#include "upmix/upmixed.hpp"

namespace encircle {
namespace {

// The generated band is denser than most recordings, and its sources overlap more.
TEST(Covariance, HoldsItsFigures) {
    const Quality quality = quality_with("upmix.method=covariance");
    EXPECT_GT(quality.separation_db, 11);
    EXPECT_GT(quality.room_behind_db, -9);
    EXPECT_LT(quality.voice_behind_db, -18);
    EXPECT_GT(quality.voice_in_centre_db, 11.3);
    EXPECT_LT(quality.lone_direction_deg, 0.1);
    EXPECT_LT(quality.lone_behind_db, -80);
    EXPECT_LT(quality.spaced_behind_db, -35);
    EXPECT_LT(quality.warble_db, -20);
    EXPECT_LT(quality.pre_echo_db, -33);
    EXPECT_LT(quality.level_error_db, 0.3);
    EXPECT_LT(quality.timbre_error_db, 0.4);
    EXPECT_LT(quality.surround_likeness, 0.15);

    EXPECT_GT(quality_with("upmix.method=covariance upmix.latency=low").separation_db, 8.5);
    EXPECT_GT(quality_with("upmix.method=covariance upmix.latency=quality").separation_db,
              quality.separation_db + 0.5);
}

TEST(Covariance, SendsMatrixEncodedSurroundBehindAtItsOwnLevel) {
    const Signal speech = voice(1, 2);
    for (const Audio& input : {Audio{speech, -1 * speech}, Audio{0.87 * speech, -0.49 * speech}}) {
        const Audio output = upmixed(input, "upmix.method=covariance");
        EXPECT_NEAR(level_db(surrounds(output), slice(input, 48000, 96000)), 0, 0.7);
        EXPECT_LT(level_db(pick(output, {0, 1, 2}), output), -20);
        EXPECT_NEAR(level_db(output[4], output[5]), level_db(input[0], input[1]), 0.5);
    }
}

} // namespace
} // namespace encircle
