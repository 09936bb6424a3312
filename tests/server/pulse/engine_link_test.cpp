#include "base/handle.hpp"
#include "server/pulse/sinks/engine_link.hpp"
#include "support/testing.hpp"

#include <sys/socket.h>

namespace encircle {
namespace {

class EngineLink : public testing::Test {
protected:
    EngineLink() {
        std::array ends{-1, -1};
        socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends.data());
        daemon = Descriptor(ends[0]);
        plugin = Descriptor(ends[1]);
    }

    Descriptor daemon, plugin;
};

TEST_F(EngineLink, AProfileArrivesWhole) {
    Profile compared = shipped("5.1");
    compared.matched_to = {{"gain", -3.0}, {"upmix.method", std::string("none")}};
    for (const Profile& profile :
         {compared,
          shipped("7.1.4", "gain=-0.1 speakers.FC.enabled=false speakers.RL.distance=1.234"),
          shipped("headphones", "headphones.room=0.3 headphones.eq=/a\"b.txt listener.yaw=5"),
          shipped("laptop", "output.headroom=4")}) {
        ASSERT_TRUE(send_to_plugin(daemon.get(), Prepare{profile, true}));
        const auto got =
            std::get<Prepare>(std::get<EngineCommand>(*receive_from_daemon(plugin.get())));
        EXPECT_EQ(got.profile, profile);
        EXPECT_TRUE(got.check_files);
    }
}

TEST_F(EngineLink, AMessageKeepsItsArguments) {
    const Message error = phrase("{}: {}", "head.sofa", phrase("it has {} ears", 3));
    ASSERT_TRUE(send_to_daemon(plugin.get(), Prepared{{error, "head.sofa"}}));
    const BuildOutcome got =
        std::get<Prepared>(std::get<EngineReport>(*receive_from_plugin(daemon.get()))).outcome;
    EXPECT_EQ(got.error, error);
    EXPECT_EQ(got.file, "head.sofa");
}

TEST_F(EngineLink, APlugInThatDoesNotReadHoldsNobodyUp) {
    int sent = 0;
    while (sent < 100000 && send_to_plugin(daemon.get(), TimedPose{}))
        ++sent;
    EXPECT_LT(sent, 100000);
}

} // namespace
} // namespace encircle
