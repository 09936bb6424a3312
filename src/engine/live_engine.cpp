#include "engine/live_engine.hpp"

namespace encircle {

LiveEngine::LiveEngine(Profile profile, const Ports& ports, double rate)
    : profile_(std::move(profile)), ports_(ports), rate_(rate), wanted_rate_(rate),
      padding_(ports.inputs), switcher_(build(profile_, rate, false)) {}

std::unique_ptr<Engine> LiveEngine::build(const Profile& profile, double rate, bool padded) {
    auto engine = std::make_unique<Engine>(profile, Ports{ports_.inputs, ports_.outputs, padded},
                                           Setup{rate});
    ports_ = engine->ports(); // Later profiles must fit the outputs of the first.
    rate_ = rate;
    latency_ = engine->latency();
    return engine;
}

void LiveEngine::set_profile(const Profile& profile) {
    switcher_.submit(build(profile, rate_, ports_.padded));
    profile_ = profile;
}

void LiveEngine::service() {
    switcher_.collect();
    const double rate = std::clamp(wanted_rate_.load(), min_rate, max_rate);
    if (const bool padded = padding_.padded(); rate != rate_ || padded != ports_.padded)
        switcher_.submit(build(profile_, rate, padded));
}

void LiveEngine::flush() {
    switcher_.restart_with(build(profile_, rate_, ports_.padded));
}

const Reading& LiveEngine::read_meters() {
    return reading_ = switcher_.heard().read_meters().value_or(reading_);
}

bool LiveEngine::process(Inputs in, Outputs out, std::size_t frames, double rate) noexcept {
    const bool rate_changed = wanted_rate_.exchange(rate) != rate;
    const bool padding_changed = padding_.listen(in, frames, rate);
    return switcher_.process(in, out, frames) || rate_changed || padding_changed;
}

} // namespace encircle
