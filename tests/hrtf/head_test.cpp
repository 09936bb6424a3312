#include "config.hpp"
#include "hrtf/head.hpp"
#include "support/testing.hpp"

namespace encircle {
namespace {

/// Each channel is an impulse whose height tells which channel it is.
Audio numbered_channels(std::size_t count) {
    Audio audio;
    for (std::size_t channel = 1; channel <= count; ++channel)
        audio.push_back(slice(impulse(3, static_cast<double>(channel) / 100), 0, 64));
    return audio;
}

std::pair<long, long> channels_for(const Head& head, double azimuth) {
    const TapsPair& ears = head.nearest({azimuth, 0}).ears;
    return {std::lround(100 * ears.left[3]), std::lround(100 * ears.right[3])};
}

TEST(Heads, TheKemarHearsASourceOnTheLeftLouderAndEarlierInItsLeftEarAtAnyRate) {
    for (const double rate : {16000, 44100, 96000}) {
        const TapsPair ears = read_head(ENCIRCLE_DEFAULT_HEAD).towards({90, 0}, rate);
        EXPECT_GT(level_db(ears.left, ears.right), 6);
        EXPECT_NEAR(static_cast<double>(likeness(ears.right, ears.left, 200).lag) / rate, 0.0007,
                    0.00008);
    }
}

TEST(Heads, HesuviFilesAreReadInTheirChannelOrder) {
    const Scratch scratch;
    const Head full = read_head(scratch.write("14.wav", numbered_channels(14)));
    const Head half = read_head(scratch.write("7.wav", numbered_channels(7)));
    const std::vector<std::array<long, 5>> wanted{
        {30, 1, 2, 1, 2},  {90, 3, 4, 3, 4},    {135, 5, 6, 5, 6},   {0, 7, 14, 7, 7},
        {-30, 9, 8, 2, 1}, {-90, 11, 10, 4, 3}, {-135, 13, 12, 6, 5}};
    for (const auto& row : wanted) {
        EXPECT_EQ(channels_for(full, static_cast<double>(row[0])), std::pair(row[1], row[2]));
        EXPECT_EQ(channels_for(half, static_cast<double>(row[0])), std::pair(row[3], row[4]));
    }
}

TEST(Heads, SeparateDelaysAreHonouredToAFractionOfASample) {
    const Head head{48000, {{{0, 0}, 1, {{1}, {1}}, 2, 12.25}}};
    const TapsPair ears = head.towards({}, 192000);
    EXPECT_EQ(likeness(ears.right, ears.left, 100).lag, 41);
}

TEST(Heads, ASourceBetweenSparseMeasurementsIsPannedOnThem) {
    const Head head{
        48000, {{{0, 0}, 1, {{1}, {0}}}, {{90, 0}, 1, {{0}, {1}}}, {{-120, 0}, 1, {{9}, {9}}}}};
    const TapsPair ears = head.towards({30, 0}, 48000);
    EXPECT_NEAR(level_db(ears.left, ears.right), db(3), 0.01);
}

TEST(Heads, AFileThatCannotBeUsedGetsItsCauseInWords) {
    const Scratch scratch;
    const std::vector<std::pair<std::string, std::string>> cases{
        {scratch / "absent.sofa", "No such file"},
        {scratch.path(), "is a folder"},
        {"/dev/zero", "a pipe or a device"},
        {scratch.write("page.sofa", "<html>"), "neither a SOFA file nor a WAV file"},
        {scratch.write("cut.sofa", contents_of(ENCIRCLE_DEFAULT_HEAD).substr(0, 5000)),
         "cut short"},
        {scratch.write("cut.flac",
                       contents_of(scratch.write("whole.flac", Audio(7, white_noise(1, 20000))))
                           .substr(0, 100000)),
         "cut short"},
        {scratch.write("stereo.wav", numbered_channels(2)), "has 2 channels"},
        {scratch.write("silent.wav", 0 * numbered_channels(7)), "all silent"},
        {scratch.write("nan.wav", NAN * numbered_channels(7)), "not finite"},
        {scratch.write("long.wav", slice(numbered_channels(7), 0, 100000)), "the limit is 2 s"},
    };
    for (const auto& failure : cases) {
        const std::string message = error_from([&] { read_head(failure.first); });
        EXPECT_TRUE(mentions(message, failure.first));
        EXPECT_TRUE(mentions(message, failure.second));
    }
}

} // namespace
} // namespace encircle
