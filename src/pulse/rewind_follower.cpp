#include "pulse/rewind_follower.hpp"

#include "dsp/units.hpp"

namespace encircle {
namespace {

constexpr double longest_rewind_seconds = 2.1; // PulseAudio's largest buffer
constexpr std::size_t clue_frames = 64;
constexpr double least_likeness = 0.8; // Squared correlation; a new stream may be mixed in.

} // namespace

RewindFollower::RewindFollower(std::size_t channels, std::size_t lead_in, double rate)
    : blocks_(kernels_for<BlockKernels>(best_isa())), lead_in_(lead_in),
      reach_(frames_in(longest_rewind_seconds, rate)), past_(channels, 2 * (reach_ + lead_in)),
      end_(reach_ + lead_in), correlation_(reach_), silence_(lead_in), result_(channels) {}

void RewindFollower::record(Inputs in, std::size_t frames) noexcept {
    const std::size_t kept = reach_ + lead_in_;
    const std::size_t skipped = frames - std::min(frames, kept);
    frames -= skipped;
    const bool full = end_ + frames > 2 * kept;
    for (std::size_t channel = 0; channel < past_.size(); ++channel) {
        if (full)
            std::copy(past_[channel] + end_ - kept, past_[channel] + end_, past_[channel]);
        std::copy_n(in[channel] + skipped, frames, past_[channel] + (full ? kept : end_));
    }
    end_ = (full ? kept : end_) + frames;
}

Inputs RewindFollower::rewind(Inputs in, std::size_t frames) noexcept {
    const std::size_t length = std::min(frames, clue_frames);
    const auto* loudest =
        std::max_element(in, in + past_.size(), [&](const float* a, const float* b) {
            return blocks_.energy(a, length) < blocks_.energy(b, length);
        });
    const std::size_t place = find(*loudest, length, past_[static_cast<std::size_t>(loudest - in)]);
    if (place != 0)
        end_ = place;
    for (std::size_t channel = 0; channel < result_.size(); ++channel)
        result_[channel] = place != 0 ? past_[channel] + end_ - lead_in_ : silence_.data();
    return result_.data();
}

// The best normalised cross-correlation, so that a change of volume does not matter. 0 for none.
std::size_t RewindFollower::find(const float* clue, std::size_t length,
                                 const float* past) noexcept {
    const double clue_energy = blocks_.energy(clue, length);
    const std::size_t first = std::max(lead_in_, end_ - std::min(end_, reach_));
    if (!(clue_energy > 0) || first + length > end_)
        return 0;
    const std::size_t places = end_ - length - first + 1;
    std::fill_n(correlation_.begin(), places, 0.F);
    for (std::size_t n = 0; n < length; ++n)
        blocks_.add(past + first + n, clue[n], correlation_.data(), places);

    std::size_t best_place = 0;
    double best = least_likeness * clue_energy;
    double energy = 0;
    const auto square = [&](std::size_t n) { return static_cast<double>(past[n]) * past[n]; };
    for (std::size_t n = 0; n + 1 < length; ++n)
        energy += square(first + n);
    for (std::size_t place = first; place < first + places; ++place) {
        energy += square(place + length - 1);
        const double match = correlation_[place - first];
        if (match > 0 && energy > 1e-12 && match * match >= best * energy) {
            best = match * match / energy;
            best_place = place;
        }
        energy -= square(place);
    }
    return best_place;
}

} // namespace encircle
