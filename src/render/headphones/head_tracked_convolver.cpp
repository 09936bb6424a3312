#include "render/headphones/head_tracked_convolver.hpp"

#include "base/assert.hpp"
#include "dsp/units.hpp"

#include <utility>

namespace encircle {
namespace {

/// The HRTFs follow the pose with this time constant. It rounds the corners of the interpolation,
/// and with the blocks' own delay has nine tenths of a jump done within 10 ms.
constexpr double glide_seconds = 0.0022;
constexpr double settling_seconds = 14 * glide_seconds; // 120 dB

} // namespace

HeadTrackedConvolver::HeadTrackedConvolver(const TrackedDesign& design,
                                           std::shared_ptr<const HrtfInterpolator> hrtfs,
                                           const HeadAngles& pose, const ProcessSpec& spec)
    : hrtfs_(std::move(hrtfs)), fft_(hrtfs_->fft()), rate_(spec.rate), bins_(fft_.bins()),
      blocks_(kernels_for<BlockKernels>(spec.isa)),
      products_(kernels_for<ConvolverKernels>(fft_.isa())),
      kernels_(kernels_for<TrackedKernels>(spec.isa)), fade_(block),
      ready_(2, (1 + most_blocks) * block), sums_{Spectra(most_blocks, bins_),
                                                  Spectra(most_blocks, bins_)},
      new_sums_{Spectra(most_blocks, bins_), Spectra(most_blocks, bins_)}, work_(1, bins_),
      silence_(1, bins_), steps_(2 * most_blocks * design.sources.size()),
      scratch_(steps_.size() * kernels_.scratch_floats(bins_)), set_(Rotation::from(pose)),
      glide_share_(smoothing_step(block / rate_, glide_seconds)),
      settling_blocks_(frames_in(settling_seconds, rate_) / block + 1) {
    ENCIRCLE_ASSERT(bins_ >= max_lanes * max_lanes);
    for (std::size_t n = 0; n < block; ++n)
        fade_[n] = static_cast<float>(n + 1) / block;
    for (const auto& [direction, sounds] : design.sources) {
        VirtualSource& source =
            sources_.emplace_back(VirtualSource{unit_vector(direction),
                                                Samples(InterleavedPair::floats_per_bin * bins_),
                                                {most_blocks, bins_}});
        for (const auto& [input, source_eq] : sounds)
            add_filter(input, source_eq, 0, block, source.source_eqs);
    }
    // With no HRTF to make room for, one partition can be longer than a block.
    const std::size_t length = fft_.size() - block;
    for (std::size_t input = 0; input < design.fixed_start.size(); ++input) {
        const TapsPair& taps = design.fixed_start[input];
        for (std::size_t first = 0; first < taps.size(); first += length) {
            add_filter(input, taps_from(taps.left, first, length), first / block, length,
                       fixed_[0]);
            add_filter(input, taps_from(taps.right, first, length), first / block, length,
                       fixed_[1]);
        }
    }
    for (Input& input : inputs_) {
        input.past.resize(input.slots * fft_.size());
        input.silent_blocks = blocks_to_forget(input);
    }
}

/// In partitions of `length`, without those that are zero at either end.
void HeadTrackedConvolver::add_filter(std::size_t input, std::span<const float> taps,
                                      std::size_t first_age, std::size_t length,
                                      std::vector<Filter>& filters) {
    while (!taps.empty() && taps.back() == 0)
        taps = taps.first(taps.size() - 1);
    if (taps.empty())
        return;
    for (; taps.size() > length && blocks_.peak(taps.data(), length) == 0; ++first_age)
        taps = taps.subspan(length);
    const std::size_t count = round_up(taps.size(), length) / length;
    filters.push_back({input, first_age, count, fft_.interleaved_filter_of(taps, length)});
    terms_.resize(std::max(terms_.size(), filters.size()));
    while (inputs_.size() <= input)
        inputs_.push_back({History(fft_.size())});
    inputs_[input].slots = std::max(inputs_[input].slots, first_age + count + most_blocks - 1);
    depth_ = std::max(depth_, first_age + count);
}

void HeadTrackedConvolver::set_pose(const HeadAngles& angles) noexcept {
    if (const Rotation pose = Rotation::from(angles); pose != set_.last().pose)
        set_.take({pose, now()}, now());
}

void HeadTrackedConvolver::track(const TimedPose& pose) noexcept {
    if (pose != tracked_.last())
        tracked_.take(pose, now());
}

void HeadTrackedConvolver::add(Inputs in, Outputs out, std::size_t frames) noexcept {
    ENCIRCLE_ASSERT(frames <= max_block);
    const std::size_t filled = frames_ % block;
    const std::size_t blocks = (filled + frames) / block;
    for (std::size_t input = 0; input < inputs_.size(); ++input)
        analyse(inputs_[input], inputs_[input].history.push(in[input], frames) - filled, blocks);
    for (std::size_t index = 0; index < blocks; ++index)
        heads_[index] = head_at(seconds_at(frames_ - filled + (index + 1) * block));
    frames_ += frames;

    if (blocks > 0)
        render(blocks);
    for (std::size_t ear = 0; ear < 2; ++ear) {
        blocks_.add(ready_[ear] + filled, 1, out[ear], frames);
        if (blocks > 0)
            std::copy_n(ready_[ear] + blocks * block, block, ready_[ear]);
    }
}

/// Puts the spectra of the `blocks` from `start` on before the newest.
void HeadTrackedConvolver::analyse(Input& input, const float* start, std::size_t blocks) noexcept {
    for (std::size_t index = 0; index < blocks; ++index, start += block) {
        const bool sounds = start[0] != 0 || blocks_.peak(start, block) > 0;
        input.silent_blocks =
            sounds ? 0 : std::min(input.silent_blocks + 1, blocks_to_forget(input));
        input.silent_blocks_at[index] = input.silent_blocks;
        input.newest = (input.newest > 0 ? input.newest : input.slots) - 1;
        if (input.silent_blocks < blocks_to_forget(input))
            fft_.forward(start + block - fft_.size(), work_[0], input.past.data(), input.newest,
                         input.slots);
    }
}

HeadTrackedConvolver::Head HeadTrackedConvolver::head_at(double seconds) noexcept {
    const Rotation pose = set_.at(seconds) * tracked_.at(seconds);
    if (std::exchange(pose_, pose) != pose)
        blocks_to_settle_ = settling_blocks_;
    else if (blocks_to_settle_ > 0)
        --blocks_to_settle_;
    return {pose.inverse(), blocks_to_settle_ > 0};
}

void HeadTrackedConvolver::render(std::size_t blocks) noexcept {
    for (std::size_t ear = 0; ear < 2; ++ear)
        apply(fixed_[ear], sums_[ear], blocks);
    bool is_still = std::none_of(heads_.data(), heads_.data() + blocks,
                                 [](const Head& head) { return head.is_moving; });
    for (VirtualSource& source : sources_) {
        source.sounds = apply(source.source_eqs, source.equalised, blocks);
        for (std::size_t index = 0; index < blocks; ++index)
            is_still = is_still && !source.begins_at(index);
    }
    is_still ? hold(blocks) : glide(blocks);
    for (VirtualSource& source : sources_)
        source.sounded = source.sounds[blocks - 1];

    for (std::size_t index = 0; index < blocks; ++index) {
        for (std::size_t ear = 0; ear < 2; ++ear) {
            float* output = ready_[ear] + (index + 1) * block;
            const float* old = block_of(sums_[ear][index]);
            if (heads_[index].is_moving)
                kernels_.cross_fade(old, block_of(new_sums_[ear][index]), fade_.data(), output,
                                    block);
            else
                std::copy_n(old, block, output);
        }
    }
}

/// Leaves the sum through `filters` for each block in `results`, and returns which have any sound.
HeadTrackedConvolver::PerBlock<bool> HeadTrackedConvolver::apply(const std::vector<Filter>& filters,
                                                                 const Spectra& results,
                                                                 std::size_t blocks) noexcept {
    PerBlock<bool> sounds{};
    std::size_t count = 0;
    for (const auto& [number, first_age, partitions, spectra] : filters) {
        const Input& input = inputs_[number];
        const std::size_t reach = fft_.size() / block + first_age + partitions - 1;
        bool is_needed = false;
        for (std::size_t index = 0; index < blocks; ++index)
            if (input.silent_blocks_at[index] < reach)
                is_needed = sounds[index] = true;
        const std::size_t slot = input.newest + first_age;
        if (is_needed)
            terms_[count++] = {input.past.data(), input.slots,
                               slot < input.slots ? slot : slot - input.slots, spectra.data(),
                               partitions};
    }
    products_.accumulate({terms_.data(), count, 0, bins_}, results.data(), blocks);
    return sounds;
}

void HeadTrackedConvolver::hold(std::size_t blocks) noexcept {
    for (const VirtualSource& source : sources_)
        for (std::size_t index = 0; index < blocks; ++index)
            if (source.sounds[index])
                kernels_.hold(source.equalised[index], source.hrtf.data(),
                              {sums_[0][index], sums_[1][index]}, bins_);
}

void HeadTrackedConvolver::glide(std::size_t blocks) noexcept {
    PerBlock<TrackedKernels::Block> jobs{};
    TrackedKernels::Step* next = steps_.data();
    for (std::size_t index = 0; index < blocks; ++index) {
        const TrackedKernels::Step* first = next;
        for (VirtualSource& source : sources_) {
            if (!source.sounds[index])
                continue;
            const HrtfInterpolator::Blend blend =
                hrtfs_->towards(heads_[index].to_head(source.direction), source.hint);
            const auto step = [&](Split input, float share) {
                return TrackedKernels::Step{input,
                                            source.hrtf.data(),
                                            blend.spectra[0],
                                            blend.spectra[1],
                                            blend.spectra[2],
                                            blend.weights[0],
                                            blend.weights[1],
                                            blend.weights[2],
                                            blend.half_itd,
                                            share};
            };
            if (source.begins_at(index))
                *next++ = step(silence_[0], 1);
            *next++ = step(source.equalised[index], heads_[index].is_moving ? glide_share_ : 0);
        }
        jobs[index] = {first,
                       static_cast<std::size_t>(next - first),
                       {sums_[0][index], sums_[1][index]},
                       {new_sums_[0][index], new_sums_[1][index]}};
    }
    kernels_.glide({jobs.data(), blocks, fft_.frequencies(), bins_, scratch_.data()});
}

/// Overlap-save: the transform's last block is the output.
const float* HeadTrackedConvolver::block_of(Split sum) const noexcept {
    fft_.inverse(sum);
    return sum.im + bins_ - block;
}

void HeadTrackedConvolver::reset() noexcept {
    for (Input& input : inputs_) {
        input.history.reset();
        std::ranges::fill(input.past, 0.F);
        input.newest = 0;
        input.silent_blocks = blocks_to_forget(input);
    }
    for (VirtualSource& source : sources_) {
        std::ranges::fill(source.hrtf, 0.F);
        source.hint = 0;
        source.sounded = false;
    }
    ready_.clear();
    set_ = PoseFollower(set_.last().pose);
    tracked_ = PoseFollower();
    pose_ = {};
    blocks_to_settle_ = 0;
    frames_ = 0;
}

} // namespace encircle
