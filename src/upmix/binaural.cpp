// Ear signals to loudspeakers: ambience is taken out first and sent around; the two ears' direct
// sound is made one signal, and each auditory band of it is panned to where it came from.
#include "space/head_model.hpp"
#include "upmix/azimuth_finder.hpp"
#include "upmix/diffuser.hpp"
#include "upmix/repanner.hpp"

namespace encircle {
namespace {

constexpr Framing binaural_framing{2048, 992, 496};
constexpr double covariance_seconds = 0.06;
constexpr double steering_seconds = 0.015;
constexpr double side_degrees = 90;

/// The ears of one source differ from bin to bin, which looks like this much ambience.
constexpr float head_ratio = 0.03F;

class BinauralUpmixer final : public Upmixer {
public:
    BinauralUpmixer(const UpmixPlan& plan, Framing framing)
        : finder_(framing, plan.setup.rate),
          repanner_(Panorama::of_azimuths(plan.layout, plan.settings.center,
                                          plan.settings.width.value_or(side_degrees)),
                    plan.settings.dialogue, covariance_seconds, framing, plan.setup),
          diffuser_(plan, 0), stft_(framing, repanner_.speakers().size() + 2, plan.setup.isa),
          step_(smoothing_step(framing.hop_seconds(plan.setup.rate), covariance_seconds)),
          steering_step_(smoothing_step(framing.hop_seconds(plan.setup.rate), steering_seconds)),
          ambience_gain_(static_cast<float>(gain_from_db(plan.settings.ambience))),
          covariances_(framing.bins()), clarity_(framing.bins()), around_(2, max_block) {}

    void process(Inputs in, Outputs feeds, std::size_t frames) noexcept override {
        auto outputs = repanner_.feeds_in_order(feeds);
        std::copy_n(around_.data(), 2, &outputs[repanner_.speakers().size()]);
        around_.clear(frames);
        stft_.process(in, outputs.data(), frames, [this](SplitPair ears, const Spectra& out) {
            for (const auto& band : finder_.bands())
                separate(band, ears, out.pair(repanner_.speakers().size()));
            finder_.observe(ears, clarity_.data());
            for (const auto& band : finder_.bands())
                steer(band);
            repanner_.process(out.data());
        });
        diffuser_.process(around_.data(), feeds, frames);
    }

    std::size_t latency() const override { return stft_.latency(); }

private:
    using Complex = std::complex<float>;

    struct Covariance {
        float power = 0, level = 0;
        Complex cross;
    };

    static void put(Split spectrum, std::size_t bin, Complex value) {
        spectrum.re[bin] = value.real();
        spectrum.im[bin] = value.imag();
    }

    void steer(const AzimuthFinder::Band& band) noexcept {
        float* positions = repanner_.image().position;
        const float moved =
            std::lerp(positions[band.first_bin], static_cast<float>(band.azimuth / side_degrees),
                      steering_step_);
        std::fill(positions + band.first_bin, positions + band.end_bin, moved);
    }

    void separate(const AzimuthFinder::Band& band, SplitPair ears, SplitPair around) noexcept {
        const FrontImage& image = repanner_.image();
        const double azimuth = side_degrees * image.position[band.first_bin];
        // What the head adds at this azimuth, over what it adds to a source straight ahead
        const auto unshadow = static_cast<float>(
            2 * head_shadow(0, band.hertz) /
            (head_shadow(azimuth, band.hertz) + head_shadow(-azimuth, band.hertz)));
        const auto leftward = static_cast<float>(std::clamp(0.5 + azimuth / 10, 0.0, 1.0));

        for (std::size_t bin = band.first_bin; bin < band.end_bin; ++bin) {
            const Complex left(ears.left.re[bin], ears.left.im[bin]);
            const Complex right(ears.right.re[bin], ears.right.im[bin]);
            auto& [power, level, cross] = covariances_[bin];
            power += step_ * (norm(left) + norm(right) + 1e-14F - power);
            level += step_ * (norm(left) - norm(right) - level);
            cross += step_ * (2.F * left * conj(right) - cross);
            const float spread = std::sqrt(level * level + norm(cross)) + 1e-18F;
            const float ratio = std::max(power - spread, 0.F) / (power + spread);
            clarity_[bin] = 1 - ratio;

            // Projecting on the principal eigenvector aligns the ears by their measured phase, and
            // sums them. A modelled delay would miss in the treble, and comb the voice metallic.
            const float left_share = 0.5F + 0.5F * level / spread;
            const Complex direct_left = left_share * left + cross / (2 * spread) * right;
            const Complex direct_right =
                (1 - left_share) * right + conj(cross) / (2 * spread) * left;

            const float second =
                diffuser_.empty() ? 0 : ratio * ratio / (ratio * ratio + head_ratio * head_ratio);
            const float first = second * std::min(ratio, 0.8F);
            const Complex ambient_left = second * left + (first - second) * direct_left;
            const Complex ambient_right = second * right + (first - second) * direct_right;
            put(around.left, bin, ambience_gain_ * ambient_left);
            put(around.right, bin, ambience_gain_ * ambient_right);

            // The nearer ear lends its phase, so that a wavering estimate does not modulate it.
            const float weight = leftward * std::sqrt(std::max(left_share, 0.F)) +
                                 (1 - leftward) * std::sqrt(std::max(1 - left_share, 0.F));
            put(image.source, bin,
                (leftward * direct_left + (1 - leftward) * direct_right) *
                    (std::sqrt(unshadow * (1 - first * first)) / std::max(weight, 0.2F)));
            image.power[bin] =
                unshadow * (norm(left) + norm(right) - norm(ambient_left) - norm(ambient_right));
        }
    }

    AzimuthFinder finder_;
    Repanner repanner_;
    Diffuser diffuser_;
    Stft stft_;
    float step_, steering_step_, ambience_gain_;
    std::vector<Covariance> covariances_;
    std::vector<float> clarity_;
    Planes around_;
};

} // namespace

std::unique_ptr<Upmixer> make_binaural(const UpmixPlan& plan) {
    return std::make_unique<BinauralUpmixer>(plan, binaural_framing.at_rate(plan.setup.rate));
}

} // namespace encircle
