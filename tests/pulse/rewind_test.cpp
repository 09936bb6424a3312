#include "pulse/connection.hpp"
#include "pulse/rewind_follower.hpp"
#include "support/testing.hpp"

namespace encircle {
namespace {

TEST(Rewinds, TheLeadInIsWhatCameBeforeThePlaceWhereTheInputContinues) {
    const Audio music = Band(1, 5).mix();
    RewindFollower follower(2, 1000, test_rate);
    for (std::size_t done = 0; done < 230000; done += 10000)
        follower.record(inputs_of(music, done).data(), 10000);
    const auto lead_in_for = [&](const Audio& next) {
        const Inputs found = follower.rewind(inputs_of(next).data(), next[0].size());
        return Audio{{found[0], found[0] + 1000}, {found[1], found[1] + 1000}};
    };
    EXPECT_EQ(lead_in_for(0.1 * slice(music, 150123, 151000)), slice(music, 149123, 150123))
        << "after a change of volume";
    EXPECT_EQ(energy_of(lead_in_for({white_noise(1, 500), white_noise(2, 500)})), 0)
        << "for another stream";
}

TEST(ModuleArguments, AValueCannotEndItsQuotes) {
    EXPECT_EQ(module_value("a\" plugin=\"b\\"), R"("a\" plugin=\"b\\")");
}

} // namespace
} // namespace encircle
