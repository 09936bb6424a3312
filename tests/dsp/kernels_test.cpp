// Each kernel of dsp/ against a plain calculation in double precision.
#include "base/append.hpp"
#include "dsp/filters/convolver.hpp"
#include "dsp/spectra/odd_frequency_fft.hpp"
#include "dsp/spectra/stft.hpp"
#include "support/testing.hpp"

namespace encircle {
namespace {

std::complex<double> plain_dft(const Signal& signal, std::size_t bin) {
    std::complex<double> sum;
    for (std::size_t n = 0; n < signal.size(); ++n)
        sum += std::polar(1.0, -2 * pi * static_cast<double>(bin * n) /
                                   static_cast<double>(signal.size())) *
               static_cast<double>(signal[n]);
    return sum;
}

Audio resynthesised(Framing framing, Isa isa, const Audio& input) {
    Stft stft(framing, 3, isa);
    Audio output(3, Signal(input[0].size()));
    stft.process(inputs_of(input).data(), outputs_of(output).data(), input[0].size(),
                 [&](SplitPair in, const Spectra& out) {
                     for (std::size_t channel = 0; channel < 3; ++channel) {
                         const Split from = channel == 1 ? in.right : in.left;
                         std::copy_n(from.re, framing.bins(), out[channel].re);
                         std::copy_n(from.im, framing.bins(), out[channel].im);
                     }
                 });
    return output;
}

ON_EACH_ISA(DspKernels);

TEST_P(DspKernels, TheRealTransformGivesTheSpectrumOfTheWindowedSignal) {
    for (const std::size_t size :
         {256, 384, 512, 640, 768, 1024, 1280, 2048, 4096}) { // Every radix
        const Signal signal = white_noise(1, size);
        const Signal window = white_noise(2, size);
        Signal windowed(size);
        std::ranges::transform(signal, window, windowed.begin(), std::multiplies());
        const std::size_t bins = size / 2 + 1;
        Signal got(2 * bins);
        Signal wanted(2 * bins);
        RealFft(size, GetParam()).forward(signal.data(), window.data(), {got.data(), &got[bins]});
        for (std::size_t bin = 0; bin < bins; ++bin) {
            const std::complex<float> value(plain_dft(windowed, bin));
            wanted[bin] = value.real();
            wanted[bins + bin] = value.imag();
        }
        EXPECT_LT(error_db(got, wanted), -130) << size;
    }
}

TEST_P(DspKernels, AnOutputThatRestsSoundsAsIfItsSpectrumWereSilent) {
    const Framing framing{1024, 480, 128};
    const Audio input{white_noise(1, 8000), white_noise(2, 8000)};
    Stft stft(framing, 2, GetParam());
    Audio output(2, Signal(input[0].size()));
    std::size_t hop = 0;
    stft.process(inputs_of(input).data(), outputs_of(output).data(), input[0].size(),
                 [&](SplitPair in, const Spectra& out) {
                     const bool rests = ++hop % 20 > 8 || hop % 20 == 4;
                     out.clear(framing.bins());
                     for (std::size_t channel = 0; channel < (rests ? 1 : 2); ++channel) {
                         std::copy_n(in.left.re, framing.bins(), out[channel].re);
                         std::copy_n(in.left.im, framing.bins(), out[channel].im);
                     }
                     if (rests)
                         stft.rest(0);
                 });
    EXPECT_GT(level_db(output[0], input[0]), -6);
    EXPECT_EQ(output[0], output[1]);
}

TEST_P(DspKernels, TheStftRebuildsItsInputBelowMinus120Decibels) {
    const Audio input{white_noise(1, 30000), white_noise(2, 30000)};
    for (const Framing design :
         {Framing{2048, 992, 640}, {2048, 1984, 496}, {1024, 224, 112}, {4096, 1376, 640}}) {
        for (const double rate : {8000, 22050, 44100, 48000, 192000}) {
            const Framing framing = design.at_rate(rate);
            const Audio wanted{late(input[0], framing.span), late(input[1], framing.span),
                               late(input[0], framing.span)};
            EXPECT_LT(error_db(resynthesised(framing, GetParam(), input), wanted), -120)
                << framing.block << " at " << rate;
        }
    }
}

TEST(Stft, WithAShortenedFirstHopStillRebuildsItsInput) {
    const Framing framing{1024, 480, 320};
    const Audio input{white_noise(1, 4000), white_noise(2, 4000)};
    Stft stft(framing, 1, best_isa());
    stft.shorten_first_hop(80);
    EXPECT_EQ(stft.frames_to_next_hop(), 80);
    Audio output(1, Signal(4000));
    stft.process(inputs_of(input).data(), outputs_of(output).data(), 4000,
                 [&](SplitPair in, const Spectra& out) {
                     std::copy_n(in.left.re, framing.bins(), out[0].re);
                     std::copy_n(in.left.im, framing.bins(), out[0].im);
                 });
    EXPECT_LT(error_db(output[0], late(input[0], framing.span)), -120);
}

TEST_P(DspKernels, MagnitudesAreAddedAtEveryLength) {
    for (std::size_t frames = 1; frames < 70; ++frames) {
        const Signal in = white_noise(1, frames);
        Signal out(frames, 7);
        kernels_for<BlockKernels>(GetParam()).add_magnitudes(in.data(), out.data(), frames);
        for (std::size_t n = 0; n < frames; ++n)
            EXPECT_EQ(out[n], 7 + std::abs(in[n]));
    }
}

TEST_P(DspKernels, ThePeakIsFoundWhereverItLies) {
    for (std::size_t place = 0; place < 150; ++place) {
        Signal in(150, 0.5F);
        in[place] = -2;
        EXPECT_EQ(kernels_for<BlockKernels>(GetParam()).peak(in.data(), in.size()), 2) << place;
    }
}

TEST_P(DspKernels, BlockKernelsHoldUnalignedAtEveryLength) {
    const auto kernels = kernels_for<BlockKernels>(GetParam());
    const Signal in = white_noise(1, 80);
    for (std::size_t frames = 1; frames < 70; ++frames) {
        const Signal part = slice(in, 3, 3 + frames);
        Signal out(frames + 1, 7);
        kernels.scale(in.data() + 3, 2, out.data(), frames);
        kernels.add(in.data() + 3, 0.5, out.data(), frames);
        EXPECT_LT(error_db(slice(out, 0, frames), 2.5 * part), -135);
        EXPECT_EQ(out.back(), 7);
        EXPECT_EQ(kernels.peak(in.data() + 3, frames), peak_of({part}));
        EXPECT_NEAR(kernels.energy(in.data() + 3, frames) / energy_of(part), 1, 1e-6);
    }
}

TEST_P(DspKernels, MixingKernelsHoldAtEveryLength) {
    const auto kernels = kernels_for<BlockKernels>(GetParam());
    const std::array gains{0.5F, -2.F};
    for (std::size_t frames = 1; frames < 300; frames += 7) {
        const Audio in{white_noise(1, frames), white_noise(2, frames)};
        Audio out(3, Signal(frames, 7));
        kernels.mix(inputs_of(in).data(), gains.data(), 2, out[0].data(), frames);
        kernels.sum_and_difference(in[0].data(), in[1].data(), out[1].data(), out[2].data(),
                                   frames);
        EXPECT_LT(error_db(out, {0.5 * in[0] + -2 * in[1], in[0] + in[1], in[0] + -1 * in[1]}),
                  -135);
    }
}

TEST_P(DspKernels, SanitisingLeavesOnlyBoundedFiniteSamples) {
    Signal in;
    Signal wanted;
    for (int repeat = 0; repeat < 5; ++repeat) {
        append(in, {NAN, INFINITY, -INFINITY, 1e30F, -1e30F, 0.25F, -3});
        append(wanted, {0, 0, 0, max_input_sample, -max_input_sample, 0.25F, -3});
    }
    kernels_for<BlockKernels>(GetParam()).sanitise(in.data(), in.data(), in.size());
    EXPECT_EQ(in, wanted);
}

TEST_P(DspKernels, TheAllPassFollowsItsDifferenceEquation) {
    constexpr std::size_t delay = 17;
    const Signal in = white_noise(1, 203);
    Signal wanted(in.size());
    for (std::size_t n = 0; n < in.size(); ++n)
        wanted[n] = static_cast<float>(-0.5 * in[n] +
                                       (n >= delay ? in[n - delay] + 0.5 * wanted[n - delay] : 0));
    Signal signal = in;
    Signal state(delay + in.size());
    kernels_for<BlockKernels>(GetParam())
        .all_pass(signal.data(), state.data() + delay, delay, 0.5, signal.size());
    EXPECT_LT(error_db(signal, wanted), -130);
}

Signal directly_convolved(const Signal& signal, const Taps& taps, std::size_t frames) {
    std::vector<double> sums(frames);
    for (std::size_t n = 0; n < signal.size(); ++n)
        for (std::size_t tap = 0; signal[n] != 0 && tap < taps.size() && n + tap < frames; ++tap)
            sums[n + tap] += static_cast<double>(signal[n]) * taps[tap];
    return {sums.begin(), sums.end()};
}

TEST_P(DspKernels, TheOddFrequencyFftEqualsAnInvertibleDft) {
    for (const std::size_t size : {128, 256, 512, 4096}) {
        const OddFrequencyFft fft(size, GetParam());
        const Signal signal = white_noise(size, size);
        Signal halves(size);
        const Split spectrum{halves.data(), &halves[fft.bins()]};
        fft.forward(signal.data(), spectrum);
        Signal wanted(size);
        for (std::size_t bin = 0; bin < fft.bins(); ++bin) {
            const double step = pi / static_cast<double>(size);
            const double multiple = std::round(fft.frequencies()[bin] / step);
            ASSERT_EQ(std::abs(std::fmod(multiple, 2)), 1);
            std::complex<double> sum;
            for (std::size_t n = 0; n < size; ++n)
                sum +=
                    double{signal[n]} * std::polar(1.0, -multiple * step * static_cast<double>(n));
            wanted[bin] = static_cast<float>(sum.real());
            wanted[fft.bins() + bin] = static_cast<float>(sum.imag());
        }
        EXPECT_LT(error_db(halves, wanted), -125) << size;
        fft.inverse(spectrum);
        EXPECT_LT(error_db(halves, static_cast<double>(fft.bins()) * signal), -125) << size;
    }
}

TEST_P(DspKernels, TheConvolverEqualsDirectConvolutionUpToTwoSeconds) {
    using enum Convolver::Pace;
    for (const auto& [length, pace] :
         std::vector<std::pair<std::size_t, Convolver::Pace>>{{1, live},
                                                              {128, live},
                                                              {129, live},
                                                              {769, live},
                                                              {3841, live},
                                                              {96000, live},
                                                              {700, offline},
                                                              {30000, offline}}) {
        const std::vector<TapsPair> responses{
            {white_noise(1, length), white_noise(2, length)},
            {white_noise(3, 100), {}},
            {white_noise(4, length / 2 + 1), white_noise(5, length)}};
        Convolver convolver(responses, GetParam(), pace);
        const std::size_t frames = length + 15000;
        Audio input(3, Signal(frames));
        Audio wanted(2, Signal(frames));
        for (std::size_t channel = 0; channel < 3; ++channel) {
            const Signal noise = white_noise(10 + channel, 10000);
            for (std::size_t n = channel; n < noise.size();
                 n += 199) // Sparse, so that the reference is quick
                input[channel][n] = noise[n];
            const Signal delayed = late(input[channel], convolver.delay());
            wanted = wanted + Audio{directly_convolved(delayed, responses[channel].left, frames),
                                    directly_convolved(delayed, responses[channel].right, frames)};
        }
        Audio output(2, Signal(frames));
        for (std::size_t done = 0; done < frames; done += 333)
            convolver.process(inputs_of(input, done).data(), outputs_of(output, done).data(),
                              std::min<std::size_t>(333, frames - done));
        EXPECT_LT(error_db(output, wanted), -115) << length << " taps";
    }
}

/// Two that mirror each other, one in the middle, and two that are like no other
std::vector<TapsPair> partly_mirrored_responses() {
    const Taps near = white_noise(1, 1200), far = white_noise(2, 1200);
    const Taps middle = white_noise(3, 300);
    return {{near, far},
            {middle, middle},
            {far, near},
            {near, white_noise(4, 1200)},
            {late(white_noise(5, 4000), 900), late(white_noise(6, 4000), 800)}};
}

TEST(MidSide, HalvesTheTapsOfMirroredResponses) {
    const MidSide design = as_mid_side(partly_mirrored_responses());
    EXPECT_TRUE(design.applies);
    EXPECT_EQ(design.mirrored_inputs, (decltype(design.mirrored_inputs){{0, 2}}));
    EXPECT_TRUE(design.responses[0].right.empty());
    EXPECT_TRUE(design.responses[1].right.empty());
    EXPECT_TRUE(design.responses[2].left.empty());
}

TEST(MidSide, LeavesADownmixAlone) {
    const Taps direct = impulse(20);
    EXPECT_FALSE(as_mid_side({{direct, {}}, {{}, direct}, {direct, direct}}).applies);
}

TEST_P(DspKernels, TheConvolversShortcutsAreExactHoweverTheInputIsCut) {
    constexpr std::size_t frames = 24000;
    const std::vector<TapsPair> responses = partly_mirrored_responses();
    for (const auto pace : {Convolver::Pace::live, Convolver::Pace::offline}) {
        Audio input(responses.size(), Signal(frames));
        Audio wanted(2, Signal(frames));
        const std::size_t delay = Convolver(responses, GetParam(), pace).delay();
        for (std::size_t channel = 0; channel < input.size(); ++channel) {
            for (std::size_t n = 50 * channel; n < frames; n += 700 + 1500 * channel)
                input[channel][n] = n % 3 == 0 ? 1 : -0.5F;
            const Signal delayed = late(input[channel], delay);
            wanted = wanted + Audio{directly_convolved(delayed, responses[channel].left, frames),
                                    directly_convolved(delayed, responses[channel].right, frames)};
        }
        std::optional<Audio> first;
        for (const std::size_t cut : {64, 256, 384, 1000}) { // From one to four blocks a call
            Convolver convolver(responses, GetParam(), pace);
            Audio output(2, Signal(frames));
            for (std::size_t done = 0; done < frames; done += cut)
                convolver.process(inputs_of(input, done).data(), outputs_of(output, done).data(),
                                  std::min(cut, frames - done));
            EXPECT_LT(error_db(output, wanted), -115) << cut;
            EXPECT_TRUE(output == (first ? *first : first.emplace(output))) << cut;
        }
    }
}

} // namespace
} // namespace encircle
