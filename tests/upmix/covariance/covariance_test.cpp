#include "support/quality.hpp"
#include "support/testing.hpp"
#include "upmix/band_allocator.hpp"

namespace encircle {
namespace {

Quality quality_with(const std::string& changes) {
    const Profile profile = shipped("5.1", changes);
    return measure_quality([&](const Audio& input) { return play(profile, input); });
}

/// The settled part of the output.
Audio upmixed(const Audio& input, const std::string& changes = "",
              const std::string& name = "5.1") {
    return slice(play(shipped(name, "bass.mode=off " + changes), input), 48000, input[0].size());
}

double share_behind_db(const Audio& input) {
    const Audio output = upmixed(input);
    return level_db(surrounds(output), output);
}

// The generated band is denser than most recordings, and its sources overlap more.
TEST(Covariance, HoldsItsFigures) {
    const Quality quality = quality_with("");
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

    EXPECT_GT(quality_with("upmix.latency=low").separation_db, 8.5);
    EXPECT_GT(quality_with("upmix.latency=quality").separation_db, quality.separation_db + 0.5);
}

TEST(Covariance, KeepsWithinItsLatenciesLimiterIncluded) {
    for (const auto& [name, most] : {std::pair{"low", 256}, {"balanced", 1024}, {"quality", 2048}})
        for (const double rate : {16000, 44100, 48000, 96000, 192000})
            EXPECT_LE(
                Engine(shipped("5.1", std::string("upmix.latency=") + name), {}, {rate}).latency(),
                most * rate / 48000 + 0.5);
}

TEST(Covariance, SeparatesAlikeAtEveryRate) {
    const auto behind_at = [](double rate) {
        const Audio output = play(shipped("5.1"), Band(3, 2, rate).mix(), {rate});
        return db(band_energy(surrounds(output), 100, 3000, rate) /
                  band_energy(mains(output), 100, 3000, rate));
    };
    const double usual = behind_at(48000);
    for (const double rate : {8000, 22050, 44100, 192000})
        EXPECT_NEAR(behind_at(rate), usual, 1.5) << rate;
}

TEST(Covariance, KeepsMonoInTheCentreUnchanged) {
    const Signal speech = voice(1, 1);
    const Audio output = play(shipped("5.1", "bass.mode=off"), panned(speech, 0));
    EXPECT_LT(error_db(output, only_in(2, 6, speech)), -80);
}

TEST(Covariance, KeepsInstrumentsThatArePannedHardApartInFront) {
    EXPECT_LT(share_behind_db({melody(1, 165, 4), melody(2, 220, 4)}), -15);
    EXPECT_LT(share_behind_db({melody(1, 165, 4), melody(1, 165, 4, test_rate, 1.02)}), -15)
        << "one tune, played twice";
}

TEST(Covariance, SurroundsTheListenerWithRainAndApplauseWithoutPumping) {
    for (const Audio& input : {diffuse_noise(1, 5), applause(1, 5)}) {
        const Audio output = upmixed(input);
        const double usual = level_db(surrounds(output), output);
        EXPECT_GT(usual, -7);
        EXPECT_LT(usual, -2);
        for (std::size_t start = 0; start + 12000 <= output[0].size(); start += 12000) {
            const Audio moment = slice(output, start, start + 12000);
            EXPECT_NEAR(level_db(surrounds(moment), moment), usual, 1.5);
        }
    }
}

TEST(Covariance, SendsMatrixEncodedSurroundBehindAtItsOwnLevel) {
    const Signal speech = voice(1, 2);
    for (const Audio& input : {Audio{speech, -1 * speech}, Audio{0.87 * speech, -0.49 * speech}}) {
        const Audio output = upmixed(input);
        EXPECT_NEAR(level_db(surrounds(output), slice(input, 48000, 96000)), 0, 0.7);
        EXPECT_LT(level_db(pick(output, {0, 1, 2}), output), -20);
        EXPECT_NEAR(level_db(output[4], output[5]), level_db(input[0], input[1]), 0.5);
    }
}

TEST(Controls, WidthScalesEveryAngleOutToWrappingRound) {
    const Signal speech = voice(1, 1.3);
    for (const double width : {0, 15, 60, 135})
        for (const double azimuth : {-30, 10, 20})
            EXPECT_NEAR(direction_of(upmixed(panned(speech, azimuth),
                                             fmt::format("upmix.width={}", width), "7.1"),
                                     shipped("7.1").speakers),
                        azimuth * width / 30, 0.6);
}

TEST(Controls, CenterBlendsTowardAPhantomWithoutMovingOrChangingTheLevel) {
    const Audio input = panned(voice(1, 1.5), 8);
    double last = 1;
    for (const double center : {1.0, 0.5, 0.0}) {
        const Audio output = upmixed(input, fmt::format("upmix.center={}", center));
        EXPECT_NEAR(direction_of(output, shipped("5.1").speakers), 8, 0.1);
        EXPECT_NEAR(level_db(output, slice(input, 48000, 72000)), 0, 0.05);
        EXPECT_LT(level_db(output[2], output), last - 1);
        last = level_db(output[2], output);
    }
    EXPECT_LT(last, -100);
}

TEST(Controls, LevelsMoveTheirOwnPartAlone) {
    const Audio diffuse = diffuse_noise(1, 3);
    const Audio usual = upmixed(diffuse, "", "9.1");
    const auto changes = [&](const std::string& change) {
        const Audio output = upmixed(diffuse, change, "9.1");
        std::vector<long> decibels;
        for (const SpeakerList& group : {SpeakerList{0, 1}, {4, 5}, {6, 7, 8, 9}})
            decibels.push_back(std::lround(level_db(pick(output, group), pick(usual, group))));
        return decibels;
    };
    EXPECT_EQ(changes("upmix.rear=-6"), (std::vector<long>{0, -6, 0}));
    EXPECT_EQ(changes("upmix.height=4"), (std::vector<long>{0, 0, 4}));
    const auto drier = changes("upmix.ambience=-6");
    EXPECT_LT(drier[0], -1);
    EXPECT_EQ(drier[1], -6);

    for (const auto& [azimuth, gain] : {std::pair{0, 6}, {25, 0}}) {
        const Audio input = panned(tone(1000, 2), azimuth);
        EXPECT_NEAR(level_db(upmixed(input, "upmix.dialogue=6 upmix.ambience=-20"), upmixed(input)),
                    gain, 0.1);
    }
}

TEST(Controls, BypassIsTheInputAtTheSameDelayAndLevel) {
    const Audio input = Band(1, 2).mix();
    EXPECT_EQ(Engine(shipped("5.1", "bypass=true"), {}, {}).latency(),
              Engine(shipped("5.1"), {}, {}).latency());
    const Audio bypassed = play(shipped("5.1", "bypass=true"), input);
    EXPECT_EQ(pick(bypassed, {0, 1}), input);
    EXPECT_NEAR(level_db(bypassed, play(shipped("5.1"), input)), 0, 0.3);
}

TEST(Height, EveryLoudspeakerGetsAmbienceUnlikeTheOthers) {
    const Audio output = upmixed({white_noise(1, 120000), white_noise(2, 120000)}, "", "7.1.4");
    const SpeakerList ambient{0, 1, 4, 5, 6, 7, 8, 9, 10, 11};
    for (const std::size_t one : ambient) {
        EXPECT_GT(level_db(output[one], output), -20);
        for (std::size_t other = std::max<std::size_t>(one + 1, 4); other < 12; ++other)
            EXPECT_LT(std::abs(likeness(output[one], output[other], 48).value), 0.25)
                << one << " and " << other;
    }
}

TEST(Height, DrySourcesStayOutOfItInEveryMode) {
    for (const char* split : {"adaptive", "crossover", "shelf"}) {
        for (const double azimuth : {0, 13, -30}) {
            const Audio output = play(shipped("9.1", std::string("upmix.height_split=") + split),
                                      panned(voice(2, 0.7), azimuth));
            EXPECT_LT(level_db(pick(output, {6, 7, 8, 9}), output), -80);
        }
    }
}

Audio allocated(BandAllocator& allocator, const Signal& sound) {
    const Audio input{sound, sound};
    Audio bands(2);
    for (std::size_t done = 0; done + 500 <= sound.size(); done += 500) {
        const Inputs block = allocator.process(inputs_of(input, done).data(), 500);
        bands[0].insert(bands[0].end(), block[0], block[0] + 500);
        bands[1].insert(bands[1].end(), block[2], block[2] + 500);
    }
    return slice(bands, bands[0].size() - 24000, bands[0].size());
}

TEST(Height, LeesCrossoverAndKraftsShelfHaveTheirShapesAndKeepThePower) {
    const auto upper_db = [](HeightSplit split, double hertz) {
        BandAllocator allocator({.height_split = split, .height_crossover = 1000}, {});
        const Audio bands = allocated(allocator, tone(hertz, 1));
        EXPECT_NEAR(level_db(bands, tone(hertz, 0.5)), 0, 0.02);
        return std::pair(level_db(bands[0], bands), level_db(bands[1], bands));
    };
    EXPECT_NEAR(upper_db(HeightSplit::crossover, 1000).second, -3, 0.05);
    EXPECT_NEAR(upper_db(HeightSplit::crossover, 500).second, -48, 0.5);
    EXPECT_NEAR(upper_db(HeightSplit::shelf, 7000).first, -6, 0.7);
    EXPECT_NEAR(upper_db(HeightSplit::shelf, 20000).first, -12, 0.1);
}

TEST(Height, TheAdaptiveCrossoverFollowsTheSpectrum) {
    for (const double hertz : {300, 1200}) { // Three equal partials: it should leave one above it.
        BandAllocator allocator({}, {});
        const Audio bands =
            allocated(allocator, tone(hertz, 8) + tone(2 * hertz, 8) + tone(4 * hertz, 8));
        EXPECT_NEAR(level_db(bands[1], bands), db(1.0 / 3), 0.4);
        EXPECT_NEAR(std::log2(allocator.crossover() / hertz), 1.5, 0.4);
    }
}

} // namespace
} // namespace encircle
