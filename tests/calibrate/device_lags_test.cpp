#include "calibrate/measuring.hpp"

namespace encircle {
namespace {

/// The milliseconds by which the first device and the second lag
using LaggingDevices = testing::TestWithParam<std::pair<double, double>>;
INSTANTIATE_TEST_SUITE_P(, LaggingDevices,
                         testing::Values(std::pair(0, 500), std::pair(500, 0), std::pair(0, 230)));

TEST_P(LaggingDevices, AreBroughtIntoStep) {
    const auto [first, second] = GetParam();
    const std::array lags{first + 1, first, second + 3.5, second};
    SimulatedDuplex room({.speakers = std::vector<RoomSpeaker>(lags.size()), .clock_ppm = 100});
    for (std::size_t channel = 0; channel < lags.size(); ++channel) {
        Taps& response = room.responses[channel];
        response.insert(response.begin(), frames_in(lags.at(channel) / 1000, test_rate), 0);
    }
    MeasuringSetup setup = quick_setup(room);
    setup.devices = {0, 0, 1, 1};
    const Profile quad = shipped("quad");
    const Calibration found =
        calibrate(quad, channels_of(quad.speakers), examine({measured(room, setup)}));
    const Layout speakers = with_changes(quad, found.changes).speakers;
    for (std::size_t channel = 0; channel < lags.size(); ++channel)
        EXPECT_NEAR(speakers[channel].delay + lags.at(channel), std::ranges::max(lags), 0.1)
            << channel;
}

/// A quad on two devices, each of which plays late by a time that varies.
class UnsteadyDevices final : public Duplex {
public:
    /// In milliseconds, from the device's number and the time in seconds.
    using Lag = std::function<double(std::size_t, double)>;

    explicit UnsteadyDevices(Lag lag) : lag_(std::move(lag)) {}

    void play(Score score) override {
        for (Cue& cue : score) {
            const std::size_t whole = static_cast<std::size_t>(lag_at(cue, 0)) - margin;
            Taps warped(cue.sound->size() + 2 * margin);
            for (std::size_t n = 0; n < warped.size(); ++n)
                warped[n] = between(*cue.sound, static_cast<double>(whole + n) - lag_at(cue, n));
            cue = {cue.channel, cue.start + whole, std::make_shared<const Taps>(warped)};
        }
        room_.play(score);
    }

    std::vector<float> listen() override { return room_.listen(); }

    PlaceMeasurement measure() {
        MeasuringSetup setup = quick_setup(room_);
        setup.devices = {0, 0, 1, 1};
        return measure_place(*this, setup, [](const MeasuringProgress&) {});
    }

private:
    static constexpr std::size_t margin = 480;

    double lag_at(const Cue& cue, std::size_t frame) const {
        const double time = room_.seconds + static_cast<double>(cue.start + frame) / test_rate;
        return margin + 48 + lag_(cue.channel / 2, time) * test_rate / 1000;
    }

    /// Cubic Lagrange interpolation
    static float between(const Taps& sound, double position) {
        const auto n = static_cast<std::size_t>(std::max(position, 0.0));
        if (n < 1 || n + 2 >= sound.size())
            return 0;
        const double x = position - static_cast<double>(n);
        return static_cast<float>(x * (x - 1) * (sound[n + 2] * (x + 1) - sound[n - 1] * (x - 2)) /
                                      6 +
                                  (x + 1) * (x - 2) * (sound[n] * (x - 1) - sound[n + 1] * x) / 2);
    }

    Lag lag_;
    SimulatedDuplex room_{{.speakers = std::vector<RoomSpeaker>(4)}};
};

double ms_between(const Finding& one, const Finding& other) {
    return 1000 * (one.arrival - one.lead - other.arrival + other.lead);
}

TEST(TwoDevices, AreMeasuredThoughTheirTimingWanders) {
    const PlaceMeasurement place =
        UnsteadyDevices([](std::size_t device, double time) {
            return device == 0 ? 0.2 * std::sin(2 * time) : 100 + 0.7 * std::sin(1.3 * time);
        }).measure();
    const auto found = examine({place});
    EXPECT_NEAR(ms_between(found[1], found[0]), 0, 0.1);
    EXPECT_NEAR(ms_between(found[3], found[2]), 0, 0.1);
    EXPECT_NEAR(ms_between(found[2], found[0]), 100, 0.7);
    EXPECT_NEAR(1000 * place.unsteadiness, 0.5, 0.3);
    for (const Finding& finding : found) {
        EXPECT_NEAR(finding.level_db, found[0].level_db, 0.3);
        EXPECT_FALSE(finding.reversed);
    }
}

TEST(TwoDevices, AreMeasuredOnceTheyHaveComeIntoStep) {
    const PlaceMeasurement place = UnsteadyDevices([](std::size_t device, double time) {
                                       return device == 0 ? std::max(0.0, 200 - 10 * time) : 30;
                                   }).measure();
    const auto found = examine({place});
    EXPECT_NEAR(ms_between(found[2], found[0]), 30, 0.1);
    EXPECT_LT(1000 * place.unsteadiness, 0.05);
}

} // namespace
} // namespace encircle
