#include "dsp/spectra/stft.hpp"

#include "dsp/units.hpp"

#include <bit>
#include <utility>

namespace encircle {
namespace {

/// The first of 4, 5, 6 and 8 times a power of two that holds `size`: lengths FFTW is fast at.
std::size_t fast_size(std::size_t size) {
    const std::size_t quarter = std::max(std::bit_floor(size) / 4, 2 * max_lanes);
    const std::size_t quarters = std::max<std::size_t>(4, round_up(size, quarter) / quarter);
    return (quarters == 7 ? 8 : quarters) * quarter;
}

double quarter_sine(std::size_t index, std::size_t length) {
    return std::sin(pi / 2 * (static_cast<double>(index) + 0.5) / static_cast<double>(length));
}

/// Rises slowly over the old samples, and falls over the last half of the span.
double analysis_weight(const Framing& framing, std::size_t n) {
    const std::size_t fall = framing.span / 2;
    const std::size_t rise = framing.block - fall;
    if (framing.block < 2 * framing.span)
        return n < rise ? quarter_sine(n, rise) : quarter_sine(framing.block - 1 - n, fall);
    // A rise that the span does not reach can be a Hann slope, which leaks less. The fall is full,
    // so that the newest samples count.
    return n < rise ? std::pow(quarter_sine(n, rise), 2)
                    : std::pow(quarter_sine(framing.block - 1 - n, fall), 0.7);
}

/// The product of the two windows fades in over the overlap, and the same fade takes it out again
/// one hop later. The frames' weights therefore sum to one, whatever the hop.
double synthesis_weight(const Framing& framing, std::size_t n) {
    const std::size_t overlap = framing.span - framing.hop;
    const auto faded_in = [&](std::size_t at) {
        return at < overlap ? std::pow(quarter_sine(at, overlap), 2) : 1;
    };
    const double weight = faded_in(n) - (n >= framing.hop ? faded_in(n - framing.hop) : 0);
    return weight / static_cast<double>(framing.block) /
           analysis_weight(framing, framing.block - framing.span + n);
}

} // namespace

Framing Framing::at_rate(double rate) const {
    const auto scaled = [&](std::size_t frames) {
        return static_cast<std::size_t>(static_cast<double>(frames) * rate / 48000);
    };
    const auto in_batches = [&](std::size_t frames) {
        return scaled(frames) / max_lanes * max_lanes;
    };
    const std::size_t new_hop = std::max(max_lanes, in_batches(hop));
    const std::size_t new_span = std::max(new_hop + max_lanes, in_batches(span));
    return {fast_size(std::max(scaled(block), new_span)), new_span, new_hop};
}

Stft::Stft(Framing framing, std::size_t outputs, Isa isa, std::size_t remembered)
    : framing_(framing), outputs_(outputs), pairs_(kernels_for<PairKernels>(isa)),
      blocks_(kernels_for<BlockKernels>(isa)), fft_(framing.block), analysis_window_(framing.block),
      synthesis_window_(framing.span), recent_(2, framing.block),
      packed_(2, 2 * (framing.block + 1)), input_(2 * (remembered + 1), framing.bins()),
      output_(outputs + 1, framing.bins()), sums_(output_.size(), framing.span), resting_(outputs),
      hops_to_drain_(outputs) {
    for (std::size_t n = 0; n < framing.block; ++n)
        analysis_window_[n] = static_cast<float>(analysis_weight(framing, n));
    for (std::size_t n = 0; n < framing.span; ++n)
        synthesis_window_[n] = static_cast<float>(synthesis_weight(framing, n));
}

std::size_t Stft::exchange(Inputs stereo, Outputs out, std::size_t offset,
                           std::size_t most) noexcept {
    const std::size_t frames = std::min(most, framing_.hop - filled_);
    for (std::size_t side = 0; side < 2; ++side)
        std::copy_n(stereo[side] + offset, frames,
                    recent_[side] + framing_.block - framing_.hop + filled_);
    for (std::size_t channel = 0; channel < outputs_; ++channel)
        if (hops_to_drain_[channel] > 0)
            blocks_.add(sums_[channel] + filled_, 1, out[channel] + offset, frames);
    filled_ += frames;
    return frames;
}

void Stft::skip(Inputs stereo, std::size_t frames) noexcept {
    for (std::size_t done = 0; done < frames;) {
        done += exchange(stereo, nullptr, done, frames - done);
        if (filled_ == framing_.hop)
            begin_hop();
    }
}

void Stft::drop_output() noexcept {
    sums_.clear(framing_.span);
    std::ranges::fill(hops_to_drain_, 0);
}

void Stft::analyse() noexcept {
    pairs_.window(recent_[0], recent_[1], analysis_window_.data(), packed_[0], framing_.block);
    fft_.forward(packed_[0], packed_[1]);
    newest_ = (newest_ + 2) % input_.size();
    pairs_.separate(packed_[1], input_.pair(newest_), framing_.block);
    begin_hop();
}

void Stft::begin_hop() noexcept {
    for (std::size_t side = 0; side < 2; ++side)
        std::copy(recent_[side] + framing_.hop, recent_[side] + framing_.block, recent_[side]);
    filled_ = 0;
}

// Two outputs share each transform. The spare spectrum at the end is silent, for an odd one out.
void Stft::synthesise() noexcept {
    const std::size_t spare = outputs_;
    std::size_t waiting = spare;
    for (std::size_t channel = 0; channel < outputs_; ++channel) {
        std::size_t& hops = hops_to_drain_[channel];
        if (std::exchange(resting_[channel], 0) == 0) {
            hops = round_up(framing_.span, framing_.hop) / framing_.hop + 1;
        } else if (hops == 0 || --hops == 0) {
            continue;
        } else {
            std::fill_n(output_[channel].re, framing_.bins(), 0.F);
            std::fill_n(output_[channel].im, framing_.bins(), 0.F);
        }
        if (waiting == spare)
            waiting = channel;
        else
            synthesise_pair(std::exchange(waiting, spare), channel);
    }
    if (waiting != spare)
        synthesise_pair(waiting, spare);
}

void Stft::synthesise_pair(std::size_t first, std::size_t second) noexcept {
    pairs_.combine({output_[first], output_[second]}, packed_[0], framing_.block);
    fft_.inverse(packed_[0], packed_[1]);
    pairs_.overlap_add(packed_[1] + 2 * (framing_.block - framing_.span), synthesis_window_.data(),
                       sums_[first], sums_[second], framing_.span, framing_.hop);
}

} // namespace encircle
