#include "dsp/filters/convolver.hpp"

#include "dsp/filters/convolver_kernels.hpp"
#include "dsp/spectra/pair_kernels.hpp"

#include <array>

namespace encircle {
namespace {

constexpr std::size_t short_block = Convolver::latency;
constexpr std::array<std::size_t, 3> level_blocks{short_block, 4 * short_block, 16 * short_block};

/// A block takes its own length to arrive and as long again, less one short block, to be worked
/// on. Its level can therefore serve the taps from here on.
constexpr std::size_t first_tap(std::size_t block) {
    return 2 * (block - short_block);
}

static_assert(first_tap(level_blocks[1]) == Convolver::first_taps);

bool has_taps_between(const TapsPair& response, std::size_t first, std::size_t end) {
    for (const Taps* taps : {&response.left, &response.right})
        for (std::size_t n = first; n < std::min(end, taps->size()); ++n)
            if ((*taps)[n] != 0)
                return true;
    return false;
}

} // namespace

/// Uniformly partitioned overlap-save convolution with the taps from `first_tap(block)` to `end`.
class Convolver::Level {
public:
    Level(const std::vector<TapsPair>& responses, std::size_t block, std::size_t end, Isa isa)
        : block_(block), bins_(block + max_lanes), pairs_(kernels_for<PairKernels>(isa)),
          blocks_(kernels_for<BlockKernels>(isa)), kernels_(kernels_for<ConvolverKernels>(isa)),
          fft_(2 * block), ones_(2 * block, 1), packed_(2, 4 * block + 2), sums_(3, bins_),
          result_(2, block) {
        for (std::size_t input = 0; input < responses.size(); ++input)
            if (has_taps_between(responses[input], first_tap(block), end))
                add_path(input, responses[input], std::min(end, responses[input].size()));
        schedule();
    }

    /// Does one short block's share of the work, and adds that block's output to `out`.
    void tick(const std::vector<float*>& blocks, Outputs out) noexcept {
        for (; next_task_ < tasks_.size() && tasks_[next_task_].tick == tick_; ++next_task_)
            run(tasks_[next_task_], blocks);
        if (++tick_ == block_ / short_block)
            next_task_ = tick_ = 0;
        for (std::size_t side = 0; side < 2; ++side)
            blocks_.add(result_[side] + tick_ * short_block, 1, out[side], short_block);
    }

private:
    struct Path {
        std::size_t input;
        Spectra filters;          ///< Left and right, for each partition
        Spectra past;             ///< A ring of the input's spectra, one for each partition
        std::vector<char> sounds; ///< For each of those, whether its input was not all zero
        std::size_t newest = 0;
    };
    struct Task {
        enum Kind { analyse, accumulate, synthesise } kind;
        std::size_t path = 0, partition = 0;
        std::size_t tick = 0;
    };

    void add_path(std::size_t input, const TapsPair& response, std::size_t end) {
        const std::size_t partitions = (end - first_tap(block_) + block_ - 1) / block_;
        Path& path = paths_.emplace_back(Path{
            input, {2 * partitions, bins_}, {partitions, bins_}, std::vector<char>(partitions)});
        const Samples scale(2 * block_, 1 / static_cast<float>(2 * block_));
        for (std::size_t partition = 0; partition < partitions; ++partition) {
            const Planes part(2, 2 * block_);
            for (std::size_t side = 0; side < 2; ++side) {
                const Taps& taps = side == 0 ? response.left : response.right;
                const std::size_t from =
                    std::min(first_tap(block_) + partition * block_, taps.size());
                std::copy_n(taps.data() + from, std::min(block_, taps.size() - from), part[side]);
            }
            transform(part[0], part[1], scale.data(), path.filters.pair(2 * partition));
        }
    }

    void schedule() {
        constexpr std::size_t transform_cost = 12; // in accumulations
        for (std::size_t path = 0; path < paths_.size(); path += 2)
            tasks_.push_back({Task::analyse, path});
        for (std::size_t path = 0; path < paths_.size(); ++path)
            for (std::size_t partition = 0; partition < paths_[path].past.size(); ++partition)
                tasks_.push_back({Task::accumulate, path, partition});
        tasks_.push_back({Task::synthesise});

        std::size_t spent = 0;
        for (Task& task : tasks_)
            task.tick = spent += task.kind == Task::accumulate ? 1 : transform_cost;
        for (Task& task : tasks_) // The last lands on the last tick, just as its result is due.
            task.tick = (task.tick * (block_ / short_block) - 1) / spent;
    }

    void transform(const float* first, const float* second, const float* window,
                   SplitPair spectra) noexcept {
        pairs_.window(first, second, window, packed_[0], 2 * block_);
        fft_.forward(packed_[0], packed_[1]);
        pairs_.separate(packed_[1], spectra, 2 * block_);
    }

    void run(const Task& task, const std::vector<float*>& blocks) noexcept {
        if (task.kind == Task::analyse) {
            analyse(task.path, blocks);
        } else if (task.kind == Task::accumulate) {
            const Path& path = paths_[task.path];
            const std::size_t then = path.newest +
                                     (path.newest < task.partition ? path.past.size() : 0) -
                                     task.partition;
            if (path.sounds[then] != 0)
                kernels_.accumulate(path.past[then], path.filters.pair(2 * task.partition),
                                    sums_.pair(0), bins_);
        } else {
            pairs_.combine(sums_.pair(0), packed_[0], 2 * block_);
            fft_.inverse(packed_[0], packed_[1]);
            pairs_.overlap_add(packed_[1] + 2 * block_, ones_.data(), result_[0], result_[1],
                               block_, block_);
            for (float* part : {sums_[0].re, sums_[0].im, sums_[1].re, sums_[1].im})
                std::fill_n(part, bins_, 0.F);
        }
    }

    /// Transforms the two blocks that ended with this round's first tick, for two paths at once.
    void analyse(std::size_t first, const std::vector<float*>& blocks) noexcept {
        const auto samples = [&](const Path& path) {
            return blocks[path.input] + short_block - tick_ * short_block - 2 * block_;
        };
        const auto advance = [&](Path& path) {
            path.newest = path.newest + 1 < path.past.size() ? path.newest + 1 : 0;
            path.sounds[path.newest] = blocks_.peak(samples(path), 2 * block_) > 0 ? 1 : 0;
            return path.past[path.newest];
        };
        const bool alone = first + 1 == paths_.size();
        Path& one = paths_[first];
        Path& other = paths_[alone ? first : first + 1];
        const SplitPair spectra{advance(one), alone ? sums_[2] : advance(other)};
        if (one.sounds[one.newest] != 0 || other.sounds[other.newest] != 0)
            transform(samples(one), samples(other), ones_.data(), spectra);
    }

    std::size_t block_, bins_;
    PairKernels pairs_;
    BlockKernels blocks_;
    ConvolverKernels kernels_;
    Fft fft_;
    Samples ones_;
    Planes packed_;
    Spectra sums_; ///< Left, right, and a place for the spectrum of a missing partner
    Planes result_;
    std::vector<Path> paths_;
    std::vector<Task> tasks_;
    std::size_t tick_ = 0, next_task_ = 0;
};

Convolver::Convolver(const std::vector<TapsPair>& responses, Isa isa) : ready_(2, short_block) {
    std::size_t longest = 0;
    for (const auto& response : responses) {
        longest = std::max(longest, response.size());
        std::size_t past = 0;
        for (const std::size_t block : level_blocks)
            past = response.size() > first_tap(block) ? 3 * block : past;
        blocks_.push_back(histories_.emplace_back(past).extend(short_block));
    }
    for (std::size_t level = 0; level < level_blocks.size(); ++level) {
        const std::size_t end =
            level + 1 < level_blocks.size() ? first_tap(level_blocks.at(level + 1)) : longest;
        if (std::ranges::any_of(responses, [&](const TapsPair& response) {
                return has_taps_between(response, first_tap(level_blocks.at(level)), end);
            }))
            levels_.emplace_back(responses, level_blocks.at(level), end, isa);
    }
}

Convolver::~Convolver() = default;

void Convolver::process(Inputs in, Outputs out, std::size_t frames) noexcept {
    for (std::size_t done = 0; done < frames;) {
        const std::size_t count = std::min(frames - done, short_block - filled_);
        for (std::size_t input = 0; input < blocks_.size(); ++input)
            std::copy_n(in[input] + done, count, blocks_[input] + filled_);
        for (std::size_t side = 0; side < 2; ++side)
            std::copy_n(ready_[side] + filled_, count, out[side] + done);
        done += count;
        filled_ += count;
        if (filled_ == short_block)
            tick();
    }
}

void Convolver::tick() noexcept {
    ready_.clear(short_block);
    for (Level& level : levels_)
        level.tick(blocks_, ready_.data());
    for (std::size_t input = 0; input < blocks_.size(); ++input)
        blocks_[input] = histories_[input].extend(short_block);
    filled_ = 0;
}

} // namespace encircle
