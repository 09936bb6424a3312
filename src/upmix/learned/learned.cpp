// The default upmixer: a small network steers a few 2x2 filters in each cell of the spectrum.
#include "upmix/covariance/scene.hpp"
#include "upmix/diffuser.hpp"
#include "upmix/learned/learned_kernels.hpp"
#include "upmix/network/features.hpp"
#include "upmix/network/network.hpp"
#include "upmix/repanner.hpp"

namespace encircle {
namespace {

// The filters keep each bin's power nearly right by themselves, so the rest can be put right
// slowly.
constexpr double learned_power_seconds = 1;

// The surroundings play at least 12 ms late in any case. As in training, they spend that time
// looking ahead: they get the frame before, under the newest filter.
constexpr std::size_t look_ahead_hops = 1;

// A source that is left between two edges this much further out than usual has no clear place.
constexpr double widest_phantom_degrees = 15;

class LearnedUpmixer final : public Upmixer {
public:
    LearnedUpmixer(const UpmixPlan& plan, Framing framing)
        : kernels_(kernels_for<LearnedKernels>(plan.spec.isa)), features_(plan.spec),
          network_(upmix_weights(), plan.spec.isa),
          scene_(framing, Scene::balanced, plan.spec, Scene::Extent::verdict_only),
          repanner_(Panorama(plan.layout, plan.settings), learned_power_seconds, framing,
                    plan.spec),
          diffuser_(plan, look_ahead_hops * framing.hop),
          stft_(framing, repanner_.speakers().size() + (diffuser_.empty() ? 0 : 2), plan.spec.isa,
                look_ahead_hops),
          filters_(LearnedJob::filter_floats(repanner_.speakers().size())),
          unheard_(2, framing.bins()), around_(2, max_block),
          usual_width_(front_edges(plan.layout).left), virtual_front_(plan.virtual_front) {
        job_.filters = filters_.data();
        job_.has_surroundings = !diffuser_.empty();
        steer(plan.settings, 0);
    }

    void process(Inputs in, Outputs feeds, std::size_t frames) noexcept override {
        auto outputs = repanner_.feeds_in_order(feeds);
        std::copy_n(around_.data(), 2, &outputs[repanner_.speakers().size()]);
        around_.clear(frames);
        stft_.process(in, outputs.data(), frames,
                      [this](SplitPair input, const Spectra& out) { upmix(input, out); });
        diffuser_.process(around_.data(), feeds, frames);
    }

    void steer(const UpmixSettings& settings, std::size_t ramp_frames) noexcept override {
        repanner_.steer(settings, ramp_frames);
        diffuser_.steer(settings, ramp_frames);
        ambience_gain_.aim(gain_from_db(settings.ambience), ramp_frames);
        const double wider = settings.width.value_or(usual_width_) - usual_width_;
        repanning_.aim(virtual_front_ ? 1 : std::clamp(wider / widest_phantom_degrees, 0.0, 1.0),
                       ramp_frames);
    }

    std::size_t latency() const override { return stft_.latency(); }

private:
    void upmix(SplitPair input, const Spectra& out) noexcept {
        // Two takes of a guitar and a matrix encoder's work show only over the whole spectrum and
        // over seconds, which plain statistics judge more surely than a network this small.
        const Scene::Verdict verdict = scene_.observe(input);
        job_.doubled = verdict.doubled;
        job_.matrix = job_.has_surroundings ? verdict.matrix : 0;
        job_.steering = features_.steering(network_.run(features_.describe(input)));
        job_.ambience_gain = static_cast<float>(ambience_gain_.advance(stft_.framing().hop));
        job_.repanning = static_cast<float>(repanning_.advance(stft_.framing().hop));
        job_.input = input;
        job_.earlier_input = stft_.input(look_ahead_hops);
        job_.around = diffuser_.empty() ? unheard_.pair(0) : out.pair(repanner_.speakers().size());
        kernels_.upmix(job_, repanner_.begin_hop(stft_));
    }

    LearnedKernels kernels_;
    Features features_;
    Network network_;
    Scene scene_;
    Repanner repanner_;
    Diffuser diffuser_;
    Stft stft_;
    Samples filters_;
    Spectra unheard_;
    Planes around_;
    double usual_width_;
    bool virtual_front_;
    Ramp ambience_gain_, repanning_;
    LearnedJob job_{};
};

} // namespace

std::unique_ptr<Upmixer> make_learned(const UpmixPlan& plan) {
    if (plan.settings.latency == Latency::low) // The network knows one framing, which is too long.
        return make_covariance(plan);
    return std::make_unique<LearnedUpmixer>(plan, network_framing(plan.spec.rate));
}

} // namespace encircle
