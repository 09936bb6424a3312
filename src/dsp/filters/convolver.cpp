#include "dsp/filters/convolver.hpp"

namespace encircle {
namespace {

constexpr std::size_t level_ratio = 4;
constexpr std::size_t leisurely_block = 1024;
constexpr std::size_t most_blocks = ConvolverKernels::most_blocks;
static_assert(max_block <= most_blocks * Convolver::latency);
constexpr std::size_t longest_block = 4096; // Its transform must fit into a short callback.

/// A transform takes about as long as the products of this many partitions.
constexpr std::size_t transform_cost = 4;

/// A block takes its own length to arrive and as long again, less one short block, to be worked
/// on. Its level can therefore serve the taps from here on.
constexpr std::size_t first_tap(std::size_t block, std::size_t short_block) {
    return 2 * (block - short_block);
}

static_assert(first_tap(level_ratio * Convolver::latency, Convolver::latency) ==
              Convolver::first_taps);

/// A further level must save more products than its transforms, there and back, cost.
std::vector<Stretch> stretches_of(std::size_t taps, std::size_t short_block) {
    std::vector<Stretch> stretches{{short_block, 0, taps}};
    for (std::size_t block = level_ratio * short_block; block <= longest_block;
         block *= level_ratio) {
        const std::size_t first = first_tap(block, short_block);
        if (taps <= first || (level_ratio - 1) * (taps - first) <= 2 * transform_cost * block)
            break;
        stretches.back().end = first;
        stretches.push_back({block, first, taps});
    }
    return stretches;
}

/// A response that begins among the `first_taps`, and is not twice as long, is not worth another
/// transform of its input.
bool stays_in_short_blocks(const TapsPair& response) {
    const auto begins_early = [](const Taps& taps) {
        return std::ranges::any_of(taps_from(taps, 0, Convolver::first_taps),
                                   [](float tap) { return tap != 0; });
    };
    return response.size() < 2 * Convolver::first_taps &&
           (begins_early(response.left) || begins_early(response.right));
}

std::size_t longest_of(const std::vector<TapsPair>& responses) {
    std::size_t longest = 0;
    for (const auto& response : responses)
        longest = std::max(longest, response.size());
    return longest;
}

/// What the short blocks serve of each response, or what they leave to the longer ones.
std::vector<TapsPair> share_of(std::vector<TapsPair> responses, bool is_prompt,
                               std::size_t short_block) {
    const std::size_t end = stretches_of(longest_of(responses), short_block).front().end;
    for (TapsPair& response : responses) {
        if (stays_in_short_blocks(response))
            response = is_prompt ? response : TapsPair{};
        else if (is_prompt)
            for (Taps* taps : {&response.left, &response.right})
                taps->resize(std::min(taps->size(), end));
    }
    return responses;
}

} // namespace

/// A later stretch, with its work spread over the short blocks.
class Convolver::Level {
public:
    Level(Partitions partitions, std::size_t short_block)
        : partitions_(std::move(partitions)), short_block_(short_block),
          ticks_(partitions_.block() / short_block), result_(2, partitions_.block()) {
        for (std::size_t path = 0; path < partitions_.paths(); ++path)
            tasks_.push_back({Task::analyse, 2 * ticks_ * transform_cost, path});
        for (std::size_t bin = 0; bin < partitions_.block(); bin += short_block_)
            tasks_.push_back({Task::add_up, partitions_.products(), bin});
        tasks_.push_back({Task::synthesise, 4 * ticks_ * transform_cost});

        std::size_t spent = 0;
        for (Task& task : tasks_)
            task.tick = spent += task.cost;
        for (Task& task : tasks_) // The last lands on the last tick, just as its result is due.
            task.tick = (task.tick * ticks_ - 1) / spent;
    }

    /// Does the share of the short block that ends `end` frames after `starts`.
    void tick(const std::vector<float*>& starts, std::size_t end) noexcept {
        for (; next_task_ < tasks_.size() && tasks_[next_task_].tick == tick_; ++next_task_)
            run(tasks_[next_task_], starts, end);
        if (++tick_ == ticks_)
            next_task_ = tick_ = 0;
    }

    /// That block's output
    const float* output(std::size_t side) const noexcept {
        return result_[side] + tick_ * short_block_;
    }

private:
    struct Task {
        enum Kind { analyse, add_up, synthesise } kind;
        std::size_t cost;
        std::size_t part = 0; ///< The path to analyse, or the first bin to add up
        std::size_t tick = 0;
    };

    void run(const Task& task, const std::vector<float*>& starts, std::size_t end) noexcept {
        if (task.kind == Task::analyse) // The block that ended with this round's first tick
            partitions_.analyse(task.part, starts[partitions_.input_of(task.part)] + end -
                                               tick_ * short_block_);
        else if (task.kind == Task::add_up)
            partitions_.add_up(1, task.part, task.part + short_block_);
        else
            for (std::size_t side = 0; side < 2; ++side)
                std::copy_n(partitions_.synthesise(side, 0), partitions_.block(), result_[side]);
    }

    Partitions partitions_;
    std::size_t short_block_, ticks_;
    Planes result_;
    std::vector<Task> tasks_;
    std::size_t tick_ = 0, next_task_ = 0;
};

Convolver::Convolver(const std::vector<TapsPair>& responses, Isa isa, Pace pace)
    : Convolver(as_mid_side(responses), isa, pace) {}

Convolver::Convolver(const MidSide& design, Isa isa, Pace pace)
    : short_block_(pace == Pace::live ? latency : leisurely_block),
      delay_(pace == Pace::live ? latency : most_blocks * short_block_),
      blocks_(kernels_for<BlockKernels>(isa)), is_mid_side_(design.applies),
      mirrored_inputs_(design.mirrored_inputs),
      prompt_(share_of(design.responses, true, short_block_), {short_block_, 0, SIZE_MAX},
              most_blocks, isa),
      starts_(design.responses.size()), ready_(2, delay_ + most_blocks * short_block_) {
    const std::vector<Stretch> stretches = stretches_of(longest_of(design.responses), short_block_);
    const std::vector<TapsPair> later = share_of(design.responses, false, short_block_);
    for (const Stretch& stretch : std::span(stretches).subspan(1))
        if (Partitions partitions(later, stretch, 1, isa); partitions.paths() > 0)
            levels_.emplace_back(std::move(partitions), short_block_);

    for (std::size_t input = 0; input < design.responses.size(); ++input) {
        std::size_t past = delay_ + short_block_;
        for (const Stretch& stretch : std::span(stretches).subspan(1))
            past = later[input].size() > stretch.first ? delay_ + 3 * stretch.block : past;
        histories_.emplace_back(past);
        if (std::ranges::none_of(mirrored_inputs_, [=](const auto& pair) {
                return pair.first == input || pair.second == input;
            }))
            lone_inputs_.push_back(input);
    }
}

Convolver::~Convolver() = default;

void Convolver::process(Inputs in, Outputs out, std::size_t frames) noexcept {
    for (std::size_t done = 0; done < frames; done += max_block) {
        const std::size_t count = std::min(frames - done, max_block);
        take_in(in, done, count);
        const std::size_t blocks = (filled_ + count) / delay_ * delay_ / short_block_;
        if (blocks > 0)
            convolve(blocks);

        if (!is_mid_side_)
            for (std::size_t side = 0; side < 2; ++side)
                std::copy_n(ready_[side] + filled_, count, out[side] + done);
        else
            blocks_.sum_and_difference(ready_[0] + filled_, ready_[1] + filled_, out[0] + done,
                                       out[1] + done, count);
        for (std::size_t side = 0; side < 2 && blocks > 0; ++side)
            std::copy_n(ready_[side] + blocks * short_block_, delay_, ready_[side]);
        filled_ = (filled_ + count) % delay_;
    }
}

void Convolver::take_in(Inputs in, std::size_t offset, std::size_t frames) noexcept {
    for (std::size_t input = 0; input < starts_.size(); ++input)
        starts_[input] = histories_[input].extend(frames) - filled_;
    for (const std::size_t input : lone_inputs_)
        std::copy_n(in[input] + offset, frames, starts_[input] + filled_);
    for (const auto& [first, second] : mirrored_inputs_)
        blocks_.sum_and_difference(in[first] + offset, in[second] + offset,
                                   starts_[first] + filled_, starts_[second] + filled_, frames);
}

void Convolver::convolve(std::size_t blocks) noexcept {
    for (std::size_t path = 0; path < prompt_.paths(); ++path)
        for (std::size_t block = 1; block <= blocks; ++block)
            prompt_.analyse(path, starts_[prompt_.input_of(path)] + block * short_block_);
    prompt_.add_up(blocks, 0, short_block_);
    for (std::size_t block = 0; block < blocks; ++block) {
        const std::size_t end = (block + 1) * short_block_;
        for (Level& level : levels_)
            level.tick(starts_, end);
        for (std::size_t side = 0; side < 2; ++side) {
            float* output = ready_[side] + delay_ + block * short_block_;
            std::copy_n(prompt_.synthesise(side, block), short_block_, output);
            for (const Level& level : levels_)
                blocks_.add(level.output(side), 1, output, short_block_);
        }
    }
}

} // namespace encircle
