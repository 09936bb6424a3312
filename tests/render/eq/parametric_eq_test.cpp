#include "base/text_file.hpp"
#include "render/eq/parametric_eq.hpp"
#include "support/testing.hpp"

namespace encircle {
namespace {

double eq_db(const std::string& text, double hertz, std::size_t side = 0) {
    return db(norm(response_of(parse_parametric_eq(text, "eq.txt").at(side), hertz, test_rate)));
}

TEST(ParametricEq, ReadsTheFiltersOfAutoEqAndEqualizerApo) {
    EXPECT_NEAR(eq_db("Filter:\u00A0ON PK Fc 900\u00A0Hz Gain 4\u00A0dB Q 1", 900), 4, 0.01);
    EXPECT_NEAR(eq_db("Filter 1: ON LSC Fc 105 Hz Gain 6.4 dB Q 0.70", 105), 3.2, 0.01);
    EXPECT_NEAR(eq_db("Filter: ON HSC Fc 5000 Hz Gain -4 dB Q 0.7", 23000), -4, 0.01);
    EXPECT_NEAR(eq_db("Filter 1: ON LS Fc 300 Hz Gain 5 dB", 300), 2.5, 0.01);
    EXPECT_NEAR(eq_db("Filter 1: ON LS 12dB Fc 100 Hz Gain 12 dB", 100 * gain_from_db(3)), 6, 0.01);
    EXPECT_NEAR(eq_db("Filter 1: ON HP Fc 30 Hz", 30), -3.01, 0.01);
    EXPECT_NEAR(eq_db("Filter 1: ON PK Fc 100 Hz Gain 6 dB BW Oct 2", 200), 3, 0.01);
    EXPECT_LT(eq_db("Filter 1: ON NO Fc 50 Hz", 50), -100);
    const std::string sides = "Channel: R\nPreamp: -2 dB\nChannel: all\nPreamp: -1 dB\nFilter 2: "
                              "OFF PK Fc 9 Hz Gain 9 dB Q 1";
    EXPECT_NEAR(eq_db(sides, 9, 0), -1, 1e-6);
    EXPECT_NEAR(eq_db(sides, 9, 1), -3, 1e-6);
}

TEST(ParametricEq, ReadsFilesAsPeopleTypeThem) {
    for (const char* text : {"filter1: on pk fc 1200 hz gain -2,5 db q 1,410 # mine",
                             "Filter Settings file\n\nFilter  1: ON  PK  Fc  1,200 Hz  Gain  -2.5 "
                             "dB  Q  1.41\nFilter 2: ON None",
                             "Filter 1:\tON\tPK\tFc 1.2 kHz Gain -2.5dB Q 1.41",
                             "Filter 1: ON PK Fc 1200,0 Hz Gain −2.5 dB Q 1.41"})
        EXPECT_DOUBLE_EQ(eq_db(text, 1500),
                         eq_db("Filter 1: ON PK Fc 1200 Hz Gain -2.5 dB Q 1.41", 1500))
            << text;
}

TEST(ParametricEq, NamesTheLineAndTheCauseOfAMistake) {
    std::string piled;
    for (int filter = 0; filter < 4; ++filter)
        piled += "Preamp: 30 dB\n";
    const std::vector<std::pair<std::string, std::string>> cases{
        {"# mine\nFilter 1: ON PK Fc 100 Hz Gain 3 dB", "eq.txt:2: this filter needs its Q"},
        {"Filter 1: ON XY Fc 100 Hz", "eq.txt:1: unknown filter type"},
        {"Filter 1: ON PK Fc 100 Hz Gain 300 dB Q 1", "Gain is 300"},
        {"Filter 1: ON PK Fc lots Hz Gain 3 dB Q 1", "is not a number"},
        {"Filter 1 ON PK Fc 100 Hz Gain 3 dB Q 1", "the colon is missing"},
        {"GraphicEQ: 20 -1; 30 2", "use the ParametricEQ.txt"},
        {"Include: /etc/passwd", "is not supported"},
        {"just words", "has no Filter or Preamp line"},
        {decode_text(std::string("Preamp: 3\0x", 11)), "x\" should be in dB"},
        {piled, "more than 90 dB"}};
    for (const auto& failure : cases)
        EXPECT_TRUE(mentions(error_from([&] { parse_parametric_eq(failure.first, "eq.txt"); }),
                             failure.second));
}

} // namespace
} // namespace encircle
