// The default upmixer: a small network steers a few 2x2 filters in each band of the spectrum.
#include "nn/network.hpp"
#include "upmix/decorrelator.hpp"
#include "upmix/learned/doubling_detector.hpp"
#include "upmix/learned/learned_kernels.hpp"
#include "upmix/learned/matrix_detector.hpp"
#include "upmix/network/features.hpp"
#include "upmix/network/weights.hpp"
#include "upmix/panner.hpp"

#include <complex>

namespace encircle {
namespace {

// The block is the network's own, so that its bands stay the same.
constexpr Framing low_latency_framing{2048, 224, 160};

// There the filters lag a gliding partial by 13 ms more. Leaning toward the centre by this much
// keeps a singer as steady, at the price of more of the band there.
constexpr float low_latency_centre_bias = 2;

// A source that is left between two edges this much further out than usual has no clear place.
constexpr double widest_phantom_degrees = 15;

/// The network runs about as often as in training, at the end of one of the front's hops.
Framing steering_framing(const Framing& front, double rate) {
    Framing framing = network_framing(rate);
    framing.hop = (framing.hop + front.hop / 2) / front.hop * front.hop;
    return framing;
}

/// A fixed gain and rotation for the pair of ambience signals in each band, as
/// `DesignJob::shaping`.
///
/// The deep bass stays in front. It envelops nobody, and is more than small loudspeakers can play.
/// The ambience is mostly the side signal, so each partial would be equally loud in both surrounds,
/// and music with few partials alike in them. In a diffuse field each leans to one side.
Planes ambience_shaping(const Framing& framing, double rate) {
    constexpr double low_cut_hertz = 100; // of a second-order Butterworth
    constexpr double most_degrees = 35;
    constexpr double period_hertz = 300; // It is an echo of 3 ms, which fits in a frame.
    Planes shaping(2, band_count);
    std::fill_n(shaping[0], band_count, 1.F);
    for (std::size_t band = 0; band < single_bins; ++band) {
        const double hertz = framing.hertz(band, rate);
        const double square = std::pow(hertz / low_cut_hertz, 2);
        const auto turn =
            std::polar(square / std::hypot(1, square),
                       radians(most_degrees) * std::sin(2 * pi * hertz / period_hertz));
        shaping[0][band] = static_cast<float>(turn.real());
        shaping[1][band] = static_cast<float>(turn.imag());
    }
    return shaping;
}

/// At low latency only the front takes short hops, in an STFT of its own. The network needs the
/// window that it was trained with, and the surrounds play late in any case.
class LearnedUpmixer final : public Upmixer {
public:
    LearnedUpmixer(const UpmixPlan& plan, Framing front)
        : LearnedUpmixer(plan, front, steering_framing(front, plan.spec.rate),
                         plan.settings.latency == Latency::low) {}

    void process(Inputs in, Outputs feeds, std::size_t frames) noexcept override {
        auto outputs = panner_.feeds_in_order(feeds);
        std::copy_n(around_.data(), 2, &outputs[panner_.speakers().size()]);
        around_.clear(frames);
        if (quick_front_)
            process_apart(in, outputs.data(), frames);
        else
            process_together(in, outputs.data(), frames);
        decorrelator_.process(around_.data(), feeds, frames);
    }

    void set_params(const UpmixSettings& settings, std::size_t ramp_frames) noexcept override {
        panner_.set_params(settings, ramp_frames);
        decorrelator_.set_params(settings, ramp_frames);
        ambience_gain_.set_target(gain_from_db(settings.ambience), ramp_frames);
        const double wider = settings.width.value_or(usual_width_) - usual_width_;
        repanning_.set_target(
            virtual_front_ ? 1 : std::clamp(wider / widest_phantom_degrees, 0.0, 1.0), ramp_frames);
    }

    std::size_t latency() const override {
        return (quick_front_ ? *quick_front_ : stft_).latency();
    }

    void reset() noexcept override {
        features_.reset();
        network_.reset();
        matrix_ = MatrixDetector(run_seconds_);
        doubling_ = DoublingDetector(run_seconds_);
        decorrelator_.reset();
        stft_.reset();
        if (quick_front_) {
            quick_front_->reset();
            stft_.shorten_first_hop(quick_front_->framing().hop);
        }
    }

private:
    LearnedUpmixer(const UpmixPlan& plan, Framing front, Framing framing, bool is_quick)
        : kernels_(kernels_for<LearnedKernels>(plan.spec.isa)),
          run_seconds_(framing.hop_seconds(plan.spec.rate)), features_(plan.spec, run_seconds_),
          network_(upmix_weights(), plan.spec.isa), matrix_(run_seconds_), doubling_(run_seconds_),
          panner_(PanningTable(plan.layout, plan.settings)),
          decorrelator_(plan, is_quick ? framing.span - front.span : framing.hop),
          stft_(framing,
                (is_quick ? 0 : panner_.speakers().size()) + (decorrelator_.empty() ? 0 : 2),
                plan.spec.isa, is_quick ? 0 : 1),
          shaping_(ambience_shaping(framing, plan.spec.rate)),
          filters_(band_filter_floats(panner_.speakers().size())), around_(2, max_block),
          usual_width_(front_edges(plan.layout).left), virtual_front_(plan.virtual_front) {
        if (is_quick) {
            quick_front_.emplace(front, panner_.speakers().size(), plan.spec.isa);
            stft_.shorten_first_hop(front.hop);
        }
        job_.shaping = {shaping_[0], shaping_[1]};
        job_.centre_bias = is_quick ? low_latency_centre_bias : 0;
        job_.has_surrounds = !decorrelator_.empty();
        job_.in_quadrature = AmbienceSpeakers(plan.layout).mix_sides();
        job_.filters = filters_.data();
        set_params(plan.settings, 0);
    }

    void process_together(Inputs in, Outputs outputs, std::size_t frames) noexcept {
        stft_.process(in, outputs, frames, [this](SplitPair input, const Spectra& out) {
            run_network(input);
            advance_controls(stft_.framing().hop);
            design();
            filter_front(input, stft_);
            // The surrounds play at least 12 ms late in any case. As in training, they spend that
            // time looking ahead: they get an earlier frame, under the newest filter.
            filter_around(stft_.input(1), out);
        });
    }

    void process_apart(Inputs in, Outputs front_feeds, std::size_t frames) noexcept {
        const auto steer = [this](SplitPair input, const Spectra& out) {
            run_network(input);
            design();
            filter_around(input, out);
        };
        const auto play_front = [this](SplitPair input, const Spectra& /*out*/) {
            // Controls move at every hop, or a short overlap would make their steps heard.
            if (advance_controls(quick_front_->framing().hop))
                design();
            filter_front(input, *quick_front_);
        };
        for (std::size_t done = 0; done < frames;) {
            const std::size_t count = std::min(frames - done, quick_front_->frames_to_next_hop());
            stft_.process(in, around_.data(), count, steer, done);
            quick_front_->process(in, front_feeds, count, play_front, done);
            done += count;
        }
    }

    void run_network(SplitPair input) noexcept {
        job_.steering = features_.steering(network_.run(features_.describe(input)));
        job_.matrix = matrix_.update(job_.steering, features_.time_scales());
        job_.doubled = doubling_.update(job_.steering, features_.time_scales());
    }

    /// Returns whether any has moved.
    bool advance_controls(std::size_t frames) noexcept {
        const bool moves =
            panner_.advance(frames) || ambience_gain_.moving() || repanning_.moving();
        ambience_gain_.advance(frames);
        repanning_.advance(frames);
        return moves;
    }

    void design() noexcept {
        job_.ambience_gain = static_cast<float>(ambience_gain_.value());
        job_.repanning = static_cast<float>(repanning_.value());
        kernels_.design(job_, panner_.panning());
    }

    void filter_front(SplitPair input, Stft& stft) noexcept {
        const Panning& front = panner_.begin_hop(stft);
        kernels_.filter(filters_.data(), first_front_row, front.output_count, input,
                        &front.spectra[0], stft.framing().bins());
    }

    /// Into the last two spectra
    void filter_around(SplitPair input, const Spectra& out) noexcept {
        if (job_.has_surrounds)
            kernels_.filter(filters_.data(), 0, 2, input, out.data() + out.size() - 2,
                            stft_.framing().bins());
    }

    LearnedKernels kernels_;
    double run_seconds_;
    Features features_;
    Network network_;
    MatrixDetector matrix_;
    DoublingDetector doubling_;
    Panner panner_;
    Decorrelator decorrelator_;
    Stft stft_;
    std::optional<Stft> quick_front_;
    Planes shaping_;
    Samples filters_;
    Planes around_;
    double usual_width_;
    bool virtual_front_;
    Ramp ambience_gain_, repanning_;
    DesignJob job_{};
};

} // namespace

std::unique_ptr<Upmixer> make_learned(const UpmixPlan& plan) {
    const double rate = plan.spec.rate;
    return std::make_unique<LearnedUpmixer>(plan, plan.settings.latency == Latency::low
                                                      ? low_latency_framing.at_rate(rate)
                                                      : network_framing(rate));
}

} // namespace encircle
