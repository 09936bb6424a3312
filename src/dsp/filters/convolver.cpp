#include "dsp/filters/convolver.hpp"

#include "dsp/filters/convolver_kernels.hpp"
#include "dsp/spectra/folded_fft.hpp"

#include <array>

namespace encircle {
namespace {

constexpr std::size_t level_ratio = 4;
constexpr std::size_t longest_block = 4096; // Its transform must fit into a short callback.

/// A transform takes about as long as the products of this many partitions.
constexpr std::size_t transform_cost = 4;

/// The taps from `first` to `end`, in partitions of `block`.
struct Stretch {
    std::size_t block, first, end;
};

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

bool has_taps_between(const TapsPair& response, std::size_t first, std::size_t end) {
    for (const Taps* taps : {&response.left, &response.right})
        for (std::size_t n = first; n < std::min(end, taps->size()); ++n)
            if ((*taps)[n] != 0)
                return true;
    return false;
}

} // namespace

/// Uniformly partitioned overlap-save convolution with one stretch of the responses.
class Convolver::Level {
public:
    Level(const std::vector<TapsPair>& responses, Stretch stretch, std::size_t short_block, Isa isa)
        : block_(stretch.block), short_block_(short_block), blocks_(kernels_for<BlockKernels>(isa)),
          kernels_(kernels_for<ConvolverKernels>(isa)), fft_(2 * block_, isa), newest_(1, block_),
          sums_(2, block_), result_(2, block_) {
        for (std::size_t input = 0; input < responses.size(); ++input)
            if (has_taps_between(responses[input], stretch.first, stretch.end))
                add_path(input, responses[input], stretch);
        schedule();
    }

    /// Does one short block's share of the work, and adds that block's output to `out`.
    void tick(const std::vector<float*>& blocks, Outputs out) noexcept {
        for (; next_task_ < tasks_.size() && tasks_[next_task_].tick == tick_; ++next_task_)
            run(tasks_[next_task_], blocks);
        if (++tick_ == block_ / short_block_)
            next_task_ = tick_ = 0;
        for (std::size_t side = 0; side < 2; ++side)
            blocks_.add(result_[side].im + tick_ * short_block_, 1, out[side], short_block_);
    }

private:
    struct Path {
        std::size_t input, partitions;
        Samples filters, past; ///< Woven
        std::size_t newest = 0;
        std::size_t blocks_to_silence = 0; ///< Until all of `past` is zero
    };
    struct Task {
        enum Kind { analyse, accumulate, synthesise } kind;
        std::size_t cost, path = 0, first_bin = 0;
        std::size_t tick = 0;
    };

    void add_path(std::size_t input, const TapsPair& response, Stretch stretch) {
        std::size_t partitions = 1;
        while (has_taps_between(response, stretch.first + partitions * block_, stretch.end))
            ++partitions;
        Path& path = paths_.emplace_back(Path{input, partitions, Samples(4 * partitions * block_),
                                              Samples(2 * partitions * block_)});
        for (std::size_t index = 0; index < 2 * partitions; ++index) {
            const Taps& taps = index % 2 == 0 ? response.left : response.right;
            fft_.filter_of(taps_from(taps, stretch.first + index / 2 * block_, block_), newest_[0]);
            kernels_.weave(newest_[0], path.filters.data(), index, 2 * partitions, block_);
        }
    }

    void schedule() {
        const std::size_t ticks = block_ / short_block_;
        for (std::size_t path = 0; path < paths_.size(); ++path) {
            tasks_.push_back({Task::analyse, ticks * transform_cost, path});
            for (std::size_t bin = 0; bin < block_; bin += short_block_)
                tasks_.push_back({Task::accumulate, paths_[path].partitions, path, bin});
        }
        tasks_.push_back({Task::synthesise, 2 * ticks * transform_cost});

        std::size_t spent = 0;
        for (Task& task : tasks_)
            task.tick = spent += task.cost;
        for (Task& task : tasks_) // The last lands on the last tick, just as its result is due.
            task.tick = (task.tick * ticks - 1) / spent;
    }

    void run(const Task& task, const std::vector<float*>& blocks) noexcept {
        Path& path = paths_[task.path];
        if (task.kind == Task::analyse)
            analyse(path, blocks[path.input] + short_block_ - tick_ * short_block_ - 2 * block_);
        else if (task.kind == Task::synthesise)
            synthesise();
        else if (path.blocks_to_silence > 0)
            kernels_.accumulate(
                {path.past.data(), path.filters.data(), path.partitions, path.newest},
                sums_.pair(0), task.first_bin, task.first_bin + short_block_);
    }

    /// `samples` are the two blocks that ended with this round's first tick.
    void analyse(Path& path, const float* samples) noexcept {
        if (samples[0] != 0 || blocks_.peak(samples, 2 * block_) > 0)
            path.blocks_to_silence = path.partitions;
        else if (path.blocks_to_silence > 0)
            --path.blocks_to_silence;
        else
            return;
        path.newest = (path.newest > 0 ? path.newest : path.partitions) - 1;
        fft_.forward(samples, newest_[0]);
        kernels_.weave(newest_[0], path.past.data(), path.newest, path.partitions, block_);
    }

    void synthesise() noexcept {
        for (std::size_t side = 0; side < 2; ++side)
            fft_.inverse(sums_[side]);
        std::swap(sums_, result_);
        sums_.clear(block_);
    }

    std::size_t block_, short_block_;
    BlockKernels blocks_;
    ConvolverKernels kernels_;
    FoldedFft fft_;
    Spectra newest_;
    Spectra sums_, result_; ///< Left and right. The output is the second half of the result.
    std::vector<Path> paths_;
    std::vector<Task> tasks_;
    std::size_t tick_ = 0, next_task_ = 0;
};

Convolver::Convolver(const std::vector<TapsPair>& responses, Isa isa, std::size_t short_block)
    : short_block_(short_block), ready_(2, short_block) {
    std::size_t longest = 0;
    for (const auto& response : responses)
        longest = std::max(longest, response.size());
    const std::vector<Stretch> stretches = stretches_of(longest, short_block);
    for (const auto& response : responses) {
        std::size_t past = short_block;
        for (const Stretch& stretch : stretches)
            past = response.size() > stretch.first ? 3 * stretch.block : past;
        blocks_.push_back(histories_.emplace_back(past).extend(short_block));
    }
    for (const Stretch& stretch : stretches)
        if (std::ranges::any_of(responses, [&](const TapsPair& response) {
                return has_taps_between(response, stretch.first, stretch.end);
            }))
            levels_.emplace_back(responses, stretch, short_block, isa);
}

Convolver::~Convolver() = default;

void Convolver::process(Inputs in, Outputs out, std::size_t frames) noexcept {
    for (std::size_t done = 0; done < frames;) {
        const std::size_t count = std::min(frames - done, short_block_ - filled_);
        for (std::size_t input = 0; input < blocks_.size(); ++input)
            std::copy_n(in[input] + done, count, blocks_[input] + filled_);
        for (std::size_t side = 0; side < 2; ++side)
            std::copy_n(ready_[side] + filled_, count, out[side] + done);
        done += count;
        filled_ += count;
        if (filled_ == short_block_)
            tick();
    }
}

void Convolver::tick() noexcept {
    ready_.clear(short_block_);
    for (Level& level : levels_)
        level.tick(blocks_, ready_.data());
    for (std::size_t input = 0; input < blocks_.size(); ++input)
        blocks_[input] = histories_[input].extend(short_block_);
    filled_ = 0;
}

} // namespace encircle
