#include "dsp/filters/convolver.hpp"

#include "dsp/reset.hpp"

namespace encircle {
namespace {

constexpr std::size_t offline_block = 1024;
constexpr std::size_t most_blocks = ConvolverKernels::most_blocks;
static_assert(max_block <= most_blocks * Convolver::latency);

} // namespace

/// A later segment, with its work spread over the frames that pass before its result is due.
class Convolver::LaterSegment {
public:
    LaterSegment(Partitions partitions, std::size_t short_block)
        : partitions_(std::move(partitions)), short_block_(short_block),
          ticks_(partitions_.block() / short_block), result_(2, partitions_.block()) {
        for (std::size_t path = 0; path < partitions_.paths(); ++path)
            tasks_.push_back({Task::analyse, 2 * ticks_ * transform_cost, path});
        for (std::size_t bin = 0; bin < partitions_.block(); bin += short_block_)
            tasks_.push_back({Task::accumulate, partitions_.products(), bin});
        for (std::size_t side = 0; side < 2; ++side)
            tasks_.push_back({Task::synthesise, 2 * ticks_ * transform_cost, side});

        std::size_t spent = 0;
        for (Task& task : tasks_)
            task.due = spent += task.cost;
        const std::size_t last_tick = partitions_.block() - short_block;
        for (Task& task : tasks_) {
            task.due = task.due * last_tick / spent;
            if (task.kind ==
                Task::synthesise) // The tick before the last still reads the old result.
                task.due = std::max(task.due, last_tick - short_block + 1);
        }
    }

    /// Does all that is due at the short block that ends `end` frames after `starts`.
    void tick(const std::vector<float*>& starts, std::size_t end) noexcept {
        ++tick_;
        work_after_tick(starts, end, 0);
        if (tick_ == ticks_)
            next_task_ = tick_ = 0;
    }

    /// Does what is due `frames` after that, and before the next tick.
    void work_after_tick(const std::vector<float*>& starts, std::size_t end,
                         std::size_t frames) noexcept {
        if (tick_ == 0)
            return;
        const std::size_t since_first = (tick_ - 1) * short_block_;
        const std::size_t now = since_first + std::min(frames, short_block_ - 1);
        for (; next_task_ < tasks_.size() && tasks_[next_task_].due <= now; ++next_task_) {
            const Task& task = tasks_[next_task_];
            if (task.kind == Task::analyse) // The block that ended with this round's first tick
                partitions_.analyse(task.part,
                                    starts[partitions_.input_of(task.part)] + end - since_first);
            else if (task.kind == Task::accumulate)
                partitions_.accumulate(1, task.part, task.part + short_block_);
            else
                std::copy_n(partitions_.synthesise(task.part, 0), partitions_.block(),
                            result_[task.part]);
        }
    }

    /// The output for the last tick
    const float* output(std::size_t side) const noexcept {
        return result_[side] + tick_ * short_block_;
    }

    void reset() noexcept {
        partitions_.reset();
        result_.clear();
        tick_ = next_task_ = 0;
    }

private:
    struct Task {
        enum Kind { analyse, accumulate, synthesise } kind;
        std::size_t cost;
        std::size_t part;    ///< The path to analyse, the first bin to add up, or the side
        std::size_t due = 0; ///< In frames after a round's first tick
    };

    Partitions partitions_;
    std::size_t short_block_, ticks_;
    Planes result_;
    std::vector<Task> tasks_;
    std::size_t tick_ = 0, next_task_ = 0;
};

Convolver::Convolver(const std::vector<TapsPair>& responses, Isa isa, Pace pace)
    : Convolver(as_mid_side(responses), isa, pace) {}

Convolver::Convolver(const MidSide& design, Isa isa, Pace pace)
    : Convolver(design, {design.responses, pace == Pace::live ? latency : offline_block}, isa,
                pace == Pace::live ? 1 : most_blocks) {}

Convolver::Convolver(const MidSide& design, const Segments& segments, Isa isa,
                     std::size_t gathered_blocks)
    : short_block_(segments.first.block), delay_(gathered_blocks * short_block_),
      blocks_(kernels_for<BlockKernels>(isa)), is_mid_side_(design.applies),
      mirrored_inputs_(design.mirrored_inputs),
      first_segment_(segments.first_responses, segments.first, most_blocks, isa),
      starts_(design.responses.size()), ready_(2, delay_ + most_blocks * short_block_) {
    for (const Segment& segment : segments.later)
        if (Partitions later(segments.later_responses, segment, 1, isa); later.paths() > 0)
            later_segments_.emplace_back(std::move(later), short_block_);

    for (std::size_t input = 0; input < design.responses.size(); ++input) {
        std::size_t past = delay_ + short_block_;
        for (const Segment& segment : segments.later)
            if (segments.later_responses[input].size() > segment.first)
                past = delay_ + 3 * segment.block;
        histories_.emplace_back(past);
        if (design.responses[input].size() > 0 &&
            std::ranges::none_of(mirrored_inputs_, [=](const auto& pair) {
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
        for (LaterSegment& later_segment : later_segments_)
            later_segment.work_after_tick(starts_, blocks * short_block_, filled_);
    }
}

void Convolver::take_in(Inputs in, std::size_t offset, std::size_t frames) noexcept {
    const auto room_for = [&](std::size_t input) {
        starts_[input] = histories_[input].extend(frames) - filled_;
        return starts_[input] + filled_;
    };
    for (const std::size_t input : lone_inputs_)
        std::copy_n(in[input] + offset, frames, room_for(input));
    for (const auto& [first, second] : mirrored_inputs_)
        blocks_.sum_and_difference(in[first] + offset, in[second] + offset, room_for(first),
                                   room_for(second), frames);
}

void Convolver::convolve(std::size_t blocks) noexcept {
    for (std::size_t path = 0; path < first_segment_.paths(); ++path)
        for (std::size_t block = 1; block <= blocks; ++block)
            first_segment_.analyse(path,
                                   starts_[first_segment_.input_of(path)] + block * short_block_);
    first_segment_.accumulate(blocks, 0, short_block_);
    for (std::size_t block = 0; block < blocks; ++block) {
        const std::size_t end = (block + 1) * short_block_;
        for (LaterSegment& later_segment : later_segments_)
            later_segment.tick(starts_, end);
        for (std::size_t side = 0; side < 2; ++side) {
            float* output = ready_[side] + delay_ + block * short_block_;
            std::copy_n(first_segment_.synthesise(side, block), short_block_, output);
            for (const LaterSegment& later_segment : later_segments_)
                blocks_.add(later_segment.output(side), 1, output, short_block_);
        }
    }
}

void Convolver::reset() noexcept {
    first_segment_.reset();
    reset_all(later_segments_);
    reset_all(histories_);
    ready_.clear();
    filled_ = 0;
}

} // namespace encircle
