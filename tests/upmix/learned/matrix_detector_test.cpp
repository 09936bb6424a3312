// What the default upmixer does with sound in anti-phase.
#include "support/dialogue.hpp"
#include "upmix/upmixed.hpp"

namespace encircle {
namespace {

/// As Pro Logic II encodes its left surround channel
Audio rear_left(const Signal& sound) {
    return {-0.866 * sound, 0.5 * sound};
}

/// As Dolby Surround encodes its one surround channel
Audio rear(const Signal& sound) {
    return {-sqrt_half * sound, sqrt_half * sound};
}

Audio with_right_reversed(const Audio& stereo) {
    return {stereo[0], -1 * stereo[1]};
}

double share_behind_db(const Audio& output) {
    return level_db(surrounds(output), mains(output));
}

Audio fate_in(const Audio& rest, const Audio& part, const std::string& changes = "") {
    return 0.5 * (upmixed(rest + part, changes) - upmixed(rest - part, changes));
}

TEST(MatrixSurround, ALoneEffectPlaysFromItsOwnSideAtItsOwnLevel) {
    const Audio left = rear_left(voice(1, 2));
    for (const auto& [input, own] : {std::pair{left, 4U}, {pick(left, {1, 0}), 5U}}) {
        const Audio output = upmixed(input);
        EXPECT_NEAR(level_db(output[own], slice(input, 48000, 96000)), 0, 0.7);
        EXPECT_LT(level_db(pick(output, {0, 1, 2, 9 - own}), output), -20);
    }
}

TEST(MatrixSurround, AnEffectOverMusicPlaysFromItsOwnSide) {
    const Audio music = Band(1, 4).mix();
    const Audio heard = fate_in(music, rear_left(1.5 * voice(2, 4)));
    EXPECT_GT(share_behind_db(heard), db(0.75));
    EXPECT_GT(level_db(heard[4], heard[5]), 12);

    const Audio at_low = fate_in(music, rear_left(1.5 * voice(2, 4)), "upmix.latency=low");
    EXPECT_GT(share_behind_db(at_low), db(0.57));
    EXPECT_GT(level_db(at_low[4], at_low[5]), 9);
}

TEST(MatrixSurround, EachBandIsSteeredByItself) {
    const auto band_of = [](int low, int high) {
        Signal partials(144000);
        for (int hertz = low; hertz < high; hertz += 97)
            partials = partials + 0.4 * tone(hertz, 3);
        return partials;
    };
    const Audio output =
        upmixed(rear_left(band_of(200, 600)) + pick(rear_left(band_of(900, 1400)), {1, 0}) +
                panned(band_of(2000, 2500), 0));
    const auto share_db = [&](std::size_t speaker, double low, double high) {
        return db(band_energy({output[speaker]}, low, high) / band_energy(output, low, high));
    };
    EXPECT_GT(share_db(4, 150, 700), -0.5);
    EXPECT_GT(share_db(5, 800, 1500), -0.5);
    EXPECT_GT(share_db(2, 1900, 2600), -0.5);
}

TEST(MatrixSurround, RainStaysBehindUnderDialogue) {
    const Audio speech = Film(1, 6).speech;
    for (const Audio& rain : {rear(0.2 * pink_noise(1, 6)), rear_left(0.2 * pink_noise(1, 6))}) {
        const Audio alone = upmixed(rain);
        EXPECT_GT(share_behind_db(alone), -0.5);
        const Audio under = upmixed(rain + speech);
        EXPECT_NEAR(level_db(surrounds(under), surrounds(alone)), 0, 1.5);
        EXPECT_LT(share_behind_db(fate_in(rain, speech)), -25);
    }
}

TEST(MatrixSurround, AVoiceFromBehindStaysThereWhenAFilmHasNothingElseForAWhile) {
    const Audio effect = rear(voice(1, 3));
    const Audio output = play(shipped("5.1"), followed_by(Band(1, 8).mix(), effect));
    const Audio heard = slice(output, 9 * 48000, 11 * 48000);
    EXPECT_NEAR(level_db(surrounds(heard), slice(effect, 48000, 144000)), 0, 0.7);
    EXPECT_NEAR(level_db(heard[4], heard[5]), 0, 0.5);
}

TEST(MatrixSurround, DoesNotCancelInASingleRearLoudspeaker) {
    Profile profile = shipped("5.1", "bass.mode=off");
    profile.speakers = usual_layout(parse_channels("FL FR FC RC"));
    const auto behind_db = [&](const Audio& input) {
        return level_db(slice(pick(play(profile, input), {3}), 96000, 192000),
                        slice(input, 96000, 192000));
    };
    // A loudspeaker that plays for both sides has all of each.
    EXPECT_NEAR(behind_db(rear(pink_noise(1, 4))), 0, 0.7);
    EXPECT_NEAR(behind_db(diffuse_noise(1, 4)), -3.5, 1.5);
}

TEST(ReversedChannel, PlaysInFrontFromTheStart) {
    for (const Audio& programme : {panned(voice(1, 3), 0), Film(1, 3).speech, Band(1, 3).mix()}) {
        const Audio input = with_right_reversed(programme);
        const Audio output = play(shipped("5.1"), input);
        EXPECT_LT(share_behind_db(output), -15);
        EXPECT_NEAR(level_db(mains(output), input), 0, 0.5);
    }
}

TEST(ReversedChannel, IsFoundAfterAnotherProgramme) {
    const Audio song = Band(1, 10).mix();
    const Audio output = play(shipped("5.1"), followed_by(song, with_right_reversed(song)));
    EXPECT_LT(share_behind_db(slice(output, 18 * 48000, 20 * 48000)), -20);
}

TEST(ReversedChannel, IsForgottenInTheNextProgramme) {
    const Audio song = Band(1, 10).mix();
    const Audio after = play(shipped("5.1"), followed_by(with_right_reversed(song), song));
    EXPECT_NEAR(share_behind_db(slice(after, 18 * 48000, 20 * 48000)),
                share_behind_db(slice(play(shipped("5.1"), song), 8 * 48000, 10 * 48000)), 1);
}

TEST(LossyCodecs, SendNoTrebleBehind) {
    Signal birds;
    for (int call = 0; call < 20; ++call) {
        const double from = 2600 + 700 * (call % 5);
        const double to = 5400 - 900 * (call % 4);
        double phase = 0;
        for (int n = 0; n < 9600; ++n) {
            const double way = std::min(n / 7000.0, 1.0);
            phase += 2 * pi * std::lerp(from, to, way) / test_rate;
            birds.push_back(static_cast<float>(0.04 * std::sin(pi * way) * std::sin(phase)));
        }
    }
    const Scratch scratch;
    const std::string scene =
        scratch.write("scene.wav", panned(voice(1, 4), 0) + Audio{birds, late(birds, 27)});
    for (const char* codec : {"libopus -b:a 24k", "libopus -b:a 40k", "aac -b:a 48k"}) {
        const auto coding = shell(
            fmt::format("ffmpeg -i {} -c:a {} -f matroska - | ffmpeg -y -i - -c:a pcm_f32le {}",
                        scene, codec, scratch / "coded.wav"));
        ASSERT_EQ(coding.status, 0) << codec;
        const Audio output = upmixed(read_audio(scratch / "coded.wav").audio);
        EXPECT_LT(
            db(band_energy(surrounds(output), 2000, 12000) / band_energy(output, 2000, 12000)), -20)
            << codec;
    }
}

} // namespace
} // namespace encircle
