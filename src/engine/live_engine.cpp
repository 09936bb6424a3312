#include "engine/live_engine.hpp"

#include "base/allocator.hpp"
#include "settings/devices/fit.hpp"
#include "settings/schema/scopes.hpp"
#include "settings/schema/values.hpp"

namespace encircle {
namespace {

BuildOutcome outcome_of(const Assets& assets, const Messages& warnings) {
    return {.problems = assets.problems,
            .warnings = warnings,
            .included_files = assets.included_files()};
}

} // namespace

Profile placeholder_profile(const Channels& outputs) {
    Profile profile;
    profile.upmix.method = Method::none;
    profile.speakers = {usual_speaker(*std::find_if_not(outputs.begin(), outputs.end(), is_lfe))};
    return profile;
}

LiveEngine::LiveEngine(Profile profile, const Ports& ports, double rate, std::function<void()> wake,
                       const std::string& mix)
    : wake_(std::move(wake)), profile_(std::move(profile)), assets_(all_assets(profile_, {})),
      wanted_rate_(rate), padding_(ports.inputs), share_(mix),
      switcher_(std::make_unique<Engine>(profile_, assets_, ports, ProcessSpec{rate})),
      latest_(&switcher_.heard()),
      ports_(latest_->ports()), // Later profiles must fit the outputs of the first.
      built_for_{rate, false} {
    fitted_ = fit_to_device(profile_, ports_.outputs).profile;
}

LiveEngine::Conditions LiveEngine::wanted(const Profile& profile) const {
    return {std::clamp(wanted_rate_.load(), min_rate, max_rate), padding_.padded(),
            scopes::spreading.holds(profile) ? unused_ : Channels{}};
}

Ports LiveEngine::ports_under(const Conditions& conditions) const {
    return {ports_.inputs, ports_.outputs, conditions.padded, conditions.unused};
}

std::unique_ptr<Background<LiveEngine::Built>>
LiveEngine::start(std::function<Built()> build) const {
    auto work = [build = std::move(build), mutex = build_mutex_](const std::stop_token& abandoned) {
        release_free_memory_at_thread_exit();
        const std::scoped_lock lock(*mutex);
        return abandoned.stop_requested() ? Built{} : build();
    };
    return std::make_unique<Background<Built>>(std::move(work), wake_);
}

void LiveEngine::propose(const Profile& profile, bool check_files) {
    using enum Engine::Update;
    Proposal& proposal = proposal_.emplace(Proposal{profile});
    try {
        proposal.fitted = fit_to_device(profile, ports_.outputs).profile;
    } catch (const Error& error) {
        proposal.outcome = {error.message()};
        return;
    }
    const auto update = latest_->update_for(proposal.fitted);
    if (update == controls && !check_files && files_used_by(profile) == files_used_by(profile_)) {
        proposal.built.assets = assets_;
        proposal.outcome = outcome_of(assets_, latest_->warnings());
        return;
    }
    proposal.work = start([profile, fitted = proposal.fitted, update, earlier = assets_,
                           eq_latency = latest_->eq_latency(), ports = ports_under(wanted(profile)),
                           spec = ProcessSpec{wanted(profile).rate}] {
        Built built{all_assets(profile, earlier)};
        const OutputMode mode = profile.output.mode;
        if (update != rebuild && built.assets.same_hrtf(earlier, mode)) {
            if (update == controls && built.assets.same_eq(earlier, mode))
                return built;
            if (built.eq.emplace(fitted, built.assets, spec).heard->latency() == eq_latency)
                return built;
            built.eq.reset();
        }
        built.engine = std::make_unique<Engine>(profile, built.assets, ports, spec);
        return built;
    });
}

void LiveEngine::await_proposal() {
    if (!proposal_->work)
        return;
    try {
        const Built& built = proposal_->built = proposal_->work->take();
        proposal_->outcome = outcome_of(built.assets, built.engine ? built.engine->warnings()
                                                      : built.eq   ? built.eq->warnings
                                                                   : latest_->warnings());
    } catch (const AssetError& error) {
        proposal_->outcome = {error.message(), error.file};
    } catch (const std::exception& error) {
        proposal_->outcome = {message_of(error)};
    }
    proposal_->work.reset();
}

std::optional<BuildOutcome> LiveEngine::outcome() {
    if (!proposal_ || (proposal_->work && !proposal_->work->ready()))
        return std::nullopt;
    await_proposal();
    return proposal_->outcome;
}

void LiveEngine::commit() {
    if (const auto result = outcome(); !result || !result->error.empty())
        return;
    profile_ = std::move(proposal_->profile);
    fitted_ = std::move(proposal_->fitted);
    assets_ = std::move(proposal_->built.assets);
    if (auto& engine = proposal_->built.engine) {
        built_for_ = {engine->rate(), engine->ports().padded, engine->ports().unused};
        rebuild_.reset();
        play(std::move(engine));
        wake_(); // The conditions may have changed meanwhile.
    } else {
        update_running_engine(std::move(proposal_->built.eq));
    }
    proposal_.reset();
}

void LiveEngine::update_running_engine(std::optional<Engine::Eq> eq) {
    using Update = Engine::Update;
    const Engine::Controls values = Engine::controls_of(fitted_);
    if (Engine& heard = switcher_.heard();
        &heard != latest_ && heard.update_for(fitted_) != Update::rebuild)
        heard.set_controls(values);
    const auto update = latest_->update_for(fitted_);
    if (update != Update::rebuild)
        latest_->set_controls(values);

    // The conditions may have replaced the engine since the proposal, or be about to.
    const bool is_current =
        eq ? update != Update::rebuild && latest_->set_eq(fitted_, std::move(*eq)) && !rebuild_
           : update == Update::controls;
    if (!is_current) {
        rebuild_.reset();
        built_for_ = {};
        wake_();
    }
}

void LiveEngine::play(std::unique_ptr<Engine> engine) {
    latest_ = engine.get();
    switcher_.submit(std::move(engine));
}

void LiveEngine::service() {
    switcher_.collect();
    if (rebuild_ && rebuild_->ready()) {
        auto engine = std::exchange(rebuild_, nullptr)->take().engine;
        if (engine->update_for(fitted_) == Engine::Update::controls) {
            engine->set_controls(Engine::controls_of(fitted_));
            play(std::move(engine));
        } else {
            built_for_ = {};
        }
    }
    if (rebuild_ || wanted(profile_) == built_for_)
        return;
    built_for_ = wanted(profile_);
    rebuild_ = start([profile = profile_, assets = assets_, ports = ports_under(built_for_),
                      spec = ProcessSpec{built_for_.rate}] {
        return Built{assets, std::make_unique<Engine>(profile, assets, ports, spec)};
    });
}

void LiveEngine::set_unused_inputs(const Channels& unused) {
    if (std::exchange(unused_, unused) != unused)
        wake_();
}

const MeterSnapshot& LiveEngine::read_meters() {
    Engine& heard = switcher_.heard();
    reading_ = heard.read_meters().value_or(reading_);
    reading_.reduction = heard.reduction();
    return reading_;
}

bool LiveEngine::process(Inputs in, Outputs out, std::size_t frames, double rate) noexcept {
    const bool rate_changed = wanted_rate_.exchange(rate) != rate;
    const bool padding_changed = padding_.listen(in, frames, rate);
    MixTurn turn = share_.begin_turn();
    const bool retired = switcher_.process(in, out, frames, turn);
    share_.end_turn(turn, static_cast<double>(frames) / rate);
    return retired || rate_changed || padding_changed;
}

} // namespace encircle
