#include "upmix/diffuser.hpp"

namespace encircle {
namespace {

constexpr double least_delay = 0.012;
constexpr double delay_range = 0.013;
constexpr float all_pass_gain = 0.5F;

/// The `index`th of a sequence in [0, 1) whose members stay apart however many are taken.
double scattered(std::size_t index, double irrational) {
    return std::fmod(static_cast<double>(index) * irrational, 1);
}

} // namespace

Diffuser::Diffuser(const UpmixPlan& plan, std::size_t head_start)
    : blocks_(kernels_for<BlockKernels>(plan.setup.isa)), work_(max_block) {
    const Surroundings surroundings(plan.layout);
    const double rate = plan.setup.rate;
    if (!surroundings.around.empty() && !surroundings.above.empty())
        bands_.emplace(plan.settings, plan.setup);
    sources_.assign(bands_ ? 4 : 2, History(frames_in(least_delay + delay_range, rate)));

    const auto add_layer = [&](const Surroundings::Layer& layer, std::size_t source, double db) {
        for (const auto& [speaker, gains] : layer) {
            const std::size_t index = branches_.size();
            const std::size_t delay =
                frames_in(least_delay + delay_range * scattered(index, std::numbers::phi), rate);
            Branch branch{speaker, source, {}, delay - std::min(delay, head_start), {}};
            for (std::size_t side = 0; side < 2; ++side)
                branch.gains.at(side) = static_cast<float>(gains.at(side) * gain_from_db(db));
            // Short enough to leave the attack of a clap or a raindrop sharp.
            for (const double seconds : {0.0007 + 0.0006 * scattered(index, std::numbers::sqrt2),
                                         0.0015 + 0.0008 * scattered(index, std::numbers::sqrt3)}) {
                const std::size_t frames = std::max(max_lanes + index, frames_in(seconds, rate));
                branch.all_passes.push_back({frames, History(frames)});
            }
            branches_.push_back(std::move(branch));
        }
    };
    add_layer(surroundings.around, 0, plan.settings.rear);
    add_layer(surroundings.above, bands_ ? 2 : 0, plan.settings.height);
}

void Diffuser::process(Inputs ambience, Outputs feeds, std::size_t frames) noexcept {
    const Inputs bands = bands_ ? bands_->process(ambience, frames) : ambience;
    std::array<const float*, 4> now{};
    for (std::size_t index = 0; index < sources_.size(); ++index)
        now[index] = sources_[index].push(bands[index], frames);

    for (auto& branch : branches_) {
        auto write = blocks_.scale;
        for (std::size_t side = 0; side < 2; ++side) {
            if (branch.gains[side] == 0)
                continue;
            write(now[branch.first_source + side] - branch.delay, branch.gains[side], work_.data(),
                  frames);
            write = blocks_.add;
        }
        for (auto& [delay, state] : branch.all_passes)
            blocks_.all_pass(work_.data(), state.extend(frames), delay, all_pass_gain, frames);
        blocks_.add(work_.data(), 1, feeds[branch.speaker], frames);
    }
}

} // namespace encircle
