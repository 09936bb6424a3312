#pragma once

#include "dsp/filters/convolver_kernels.hpp"
#include "render/headphones/pose_follower.hpp"
#include "render/headphones/tracked_design.hpp"
#include "render/headphones/tracked_kernels.hpp"

namespace encircle {

/// Renders sources that keep their places in the room while the listener's head turns. It has the
/// latency of a `Convolver`, and once it is built it belongs to the audio thread.
///
/// Each input is transformed once a block. A source's source EQ and its HRTF pair are both products
/// with that spectrum. While the head moves, every block has new HRTFs, and cross-fades to them
/// from the last. A silent source costs nothing.
class HeadTrackedConvolver {
public:
    HeadTrackedConvolver(const TrackedDesign& design, std::shared_ptr<const HrtfInterpolator> hrtfs,
                         const HeadAngles& pose, const ProcessSpec& spec);

    /// The pose that is rendered is the set one composed with the tracker's.
    void set_pose(const HeadAngles& angles) noexcept;
    void track(const TimedPose& pose) noexcept;

    /// Adds at most `max_block` frames to the two outputs.
    void add(Inputs in, Outputs out, std::size_t frames) noexcept;

    /// The length of its longest impulse response, in frames.
    std::size_t memory() const { return hrtfs_->size() + depth_ * block; }

    void reset() noexcept;

private:
    static constexpr std::size_t block = Convolver::latency;
    static constexpr std::size_t most_blocks = ConvolverKernels::most_blocks;

    /// For each of the blocks that one call completes. They share each fetch of a filter.
    template <class Value>
    using PerBlock = std::array<Value, most_blocks>;

    struct Input {
        History history;
        std::size_t slots = most_blocks;
        Samples past = {};      ///< A ring of interleaved spectra, one for each block
        std::size_t newest = 0; ///< They get older from there on.
        std::size_t silent_blocks = 0;
        PerBlock<std::size_t> silent_blocks_at = {};
    };
    /// Partitions for an input's spectra, from that of `first_age` blocks ago on.
    struct Filter {
        std::size_t input, first_age, partitions;
        Samples spectra; ///< Interleaved
    };
    struct VirtualSource {
        Vector3 direction;
        Samples hrtf;      ///< An `InterleavedPair`
        Spectra equalised; ///< For each block
        std::vector<Filter> source_eqs = {};
        std::size_t hint = 0;
        PerBlock<bool> sounds = {};
        bool sounded = false; ///< In the block before those

        /// Its HRTFs have not followed the head meanwhile.
        bool begins_at(std::size_t index) const {
            return sounds[index] && !(index > 0 ? sounds[index - 1] : sounded);
        }
    };
    struct Head {
        Rotation to_head; ///< From the room
        bool is_moving;
    };

    void add_filter(std::size_t input, std::span<const float> taps, std::size_t first_age,
                    std::size_t length, std::vector<Filter>& filters);
    double seconds_at(std::uint64_t frame) const { return static_cast<double>(frame) / rate_; }
    double now() const { return seconds_at(frames_); }
    std::size_t blocks_to_forget(const Input& input) const {
        return fft_.size() / block + input.slots;
    }
    void analyse(Input& input, const float* start, std::size_t blocks) noexcept;
    Head head_at(double seconds) noexcept;
    PerBlock<bool> apply(const std::vector<Filter>& filters, const Spectra& results,
                         std::size_t blocks) noexcept;
    void hold(std::size_t blocks) noexcept;
    void glide(std::size_t blocks) noexcept;
    const float* block_of(Split sum) const noexcept;
    void render(std::size_t blocks) noexcept;

    std::shared_ptr<const HrtfInterpolator> hrtfs_;
    const OddFrequencyFft& fft_;
    double rate_;
    std::size_t bins_, depth_ = 1;
    BlockKernels blocks_;
    ConvolverKernels products_;
    TrackedKernels kernels_;
    Samples fade_;
    Planes ready_; ///< Output, a block late, from the start of the unfinished block on

    // For each ear and each block: the sound through the old HRTFs, and through the new ones
    std::array<Spectra, 2> sums_, new_sums_;
    Spectra work_, silence_;
    std::vector<TrackedKernels::Step> steps_; ///< Room for two for each source and block
    Samples scratch_;
    std::vector<Input> inputs_; ///< Up to the last that has a filter; the room's tail has none.
    std::vector<VirtualSource> sources_;
    std::array<std::vector<Filter>, 2> fixed_; ///< For each ear; these pass through no HRTF.
    std::vector<ConvolverKernels::Term> terms_;

    PerBlock<Head> heads_{};
    PoseFollower set_, tracked_;
    Rotation pose_;
    float glide_share_;
    std::size_t settling_blocks_, blocks_to_settle_ = 0;
    std::uint64_t frames_ = 0;
};

} // namespace encircle
