#include "engine/live_engine.hpp"

namespace encircle {

LiveEngine::LiveEngine(Profile profile, const Ports& ports, double rate)
    : profile_(std::move(profile)), ports_(ports), rate_(rate), wanted_rate_(rate),
      switcher_(build(profile_, rate)) {}

std::unique_ptr<Engine> LiveEngine::build(const Profile& profile, double rate) {
    auto engine = std::make_unique<Engine>(profile, ports_, Setup{rate});
    ports_ = engine->ports(); // Later profiles must fit the outputs of the first.
    rate_ = rate;
    latency_ = engine->latency();
    return engine;
}

void LiveEngine::set_profile(const Profile& profile) {
    switcher_.submit(build(profile, rate_));
    profile_ = profile;
}

void LiveEngine::service() {
    switcher_.collect();
    if (const double rate = std::clamp(wanted_rate_.load(), min_rate, max_rate); rate != rate_)
        switcher_.submit(build(profile_, rate));
}

void LiveEngine::flush() {
    switcher_.restart_with(build(profile_, rate_));
}

bool LiveEngine::process(Inputs in, Outputs out, std::size_t frames, double rate) noexcept {
    const bool rate_changed = wanted_rate_.exchange(rate) != rate;
    return switcher_.process(in, out, frames) || rate_changed;
}

} // namespace encircle
