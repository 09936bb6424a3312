#include "upmix/azimuth_finder.hpp"

#include "space/head_model.hpp"

namespace encircle {
namespace {

constexpr double waveform_hertz = 1600;
constexpr double fine_hertz = 4000; // Up to here the waveform still refines the envelope's answer.
constexpr double lowest_band_hertz = 200;
constexpr double highest_band_hertz = 12000;
constexpr double band_erbs = 1.2;
constexpr float faint = 1e-18F;

// How far real heads stray from the model
constexpr float waveform_spread = 25e-6F;  // seconds
constexpr float envelope_spread = 170e-6F; // seconds
constexpr float level_spread = 8;          // dB

/// Keeps a band free to find a second source, however sure the others are of theirs.
constexpr float least_prior = 0.01F;
constexpr float prior_weight = 3;

double azimuth_of(double candidate) {
    return -90 + 180 * candidate / (AzimuthFinder::candidates - 1);
}

/// Glasberg and Moore's equivalent rectangular bandwidth.
double erb_at(double hertz) {
    return 24.7 + 0.108 * hertz;
}

} // namespace

AzimuthFinder::AzimuthFinder(Framing framing, double rate)
    : bin_hertz_(framing.hertz(1, rate)), cross_(framing.bins()), left_power_(framing.bins()),
      right_power_(framing.bins()) {
    const double hop = framing.hop_seconds(rate);
    fast_step_ = smoothing_step(hop, 0.006);
    slow_step_ = smoothing_step(hop, 1.5);
    onset_step_ = smoothing_step(hop, 0.05);

    const auto bin_at = [&](double hertz) {
        return static_cast<std::size_t>(std::lround(hertz / bin_hertz_));
    };
    const double top = std::min(highest_band_hertz, 0.42 * rate);
    std::size_t first = 0;
    for (double edge = lowest_band_hertz; first < framing.bins();) {
        const std::size_t end = edge < top ? std::max(bin_at(edge), first + 3) : framing.bins();
        Band& band = bands_.emplace_back(
            Band{first, end, std::min(top, bin_hertz_ * static_cast<double>(first + end) / 2)});
        for (std::size_t index = 0; index < candidates; ++index) {
            const double azimuth = azimuth_of(static_cast<double>(index));
            band.delay.at(index) = static_cast<float>(interaural_delay(azimuth, band.hertz));
            band.level.at(index) =
                static_cast<float>(10 * std::log10(head_shadow(azimuth, band.hertz) /
                                                   head_shadow(-azimuth, band.hertz)));
        }
        for (std::size_t bin = first; band.hertz < fine_hertz && bin < end; ++bin) {
            auto& [cosine, sine] = phasors_.emplace_back();
            for (std::size_t index = 0; index < candidates; ++index) {
                const double hertz = framing.hertz(bin, rate);
                const double phase =
                    2 * pi * hertz *
                    interaural_delay(azimuth_of(static_cast<double>(index)), hertz);
                cosine.at(index) = static_cast<float>(std::cos(phase));
                sine.at(index) = static_cast<float>(std::sin(phase));
            }
        }
        first = end;
        edge = framing.hertz(end, rate) + band_erbs * erb_at(framing.hertz(end, rate));
    }
}

void AzimuthFinder::observe(SplitPair ears, const float* clarity) noexcept {
    Scores votes{};
    for (Band& band : bands_) {
        accumulate(band, ears, clarity);
        const float best = *std::max_element(band.score.begin(), band.score.end());
        Scores likelihood;
        float total = 0;
        for (std::size_t index = 0; index < candidates; ++index) {
            const float below = band.score[index] - best;
            total += likelihood[index] = below > -12 ? std::exp(below) : 0;
        }
        const float loudness = std::sqrt(std::sqrt(band.power));
        for (std::size_t index = 0; index < candidates; ++index)
            votes[index] += loudness / total * likelihood[index];
    }
    const float most = *std::max_element(votes.begin(), votes.end()) + faint;
    for (float& vote : votes)
        vote = prior_weight * std::log(vote / most + least_prior);
    for (Band& band : bands_)
        decide(band, votes);
}

void AzimuthFinder::accumulate(Band& band, SplitPair ears, const float* clarity) noexcept {
    const auto at = [](Split ear, std::size_t bin) {
        return std::complex(ear.re[bin], ear.im[bin]);
    };
    float now = faint;
    float clear = 0;
    for (std::size_t bin = band.first_bin; bin < band.end_bin; ++bin) {
        const float power = norm(at(ears.left, bin)) + norm(at(ears.right, bin));
        now += power;
        clear += power * clarity[bin];
    }
    // A clear source is followed at once, one in noise over a long time. By the precedence effect,
    // what starts counts for more than what dies away, which is mostly reflections.
    band.clarity += onset_step_ * (clear / now - band.clarity);
    const float sure = std::clamp((band.clarity - 0.7F) * 4, 0.F, 1.F);
    const float precedence = std::clamp(now / (band.recent_power + faint), 0.6F, 1.F);
    band.recent_power += onset_step_ * (now - band.recent_power);
    const float step = precedence * std::lerp(slow_step_, fast_step_, sure * sure);

    float left = faint;
    float right = faint;
    for (std::size_t bin = band.first_bin; bin < band.end_bin; ++bin) {
        cross_[bin] += step * (at(ears.left, bin) * conj(at(ears.right, bin)) - cross_[bin]);
        left += left_power_[bin] += step * (norm(at(ears.left, bin)) - left_power_[bin]);
        right += right_power_[bin] += step * (norm(at(ears.right, bin)) - right_power_[bin]);
    }
    band.score.fill(0);
    if (band.hertz < fine_hertz)
        score_waveform(band, step);
    if (band.hertz >= waveform_hertz)
        score_envelope(band, left, right);
}

// Each bin votes for the candidates whose fractional delay explains its phase, the more narrowly
// the more coherent it is. Two sources in one band then make two peaks, not one between them.
void AzimuthFinder::score_waveform(Band& band, float step) noexcept {
    band.power = 0;
    for (std::size_t bin = band.first_bin; bin < band.end_bin; ++bin) {
        const float magnitude = std::sqrt(norm(cross_[bin])) + faint;
        const float coherence = std::min(
            magnitude / (std::sqrt(left_power_[bin]) * std::sqrt(right_power_[bin]) + 2 * faint),
            1.F);
        const auto model_error =
            static_cast<float>(2 * pi * bin_hertz_ * static_cast<double>(bin)) * waveform_spread;
        const float variance =
            step * (1 - coherence * coherence) / (coherence * coherence + 1e-6F) +
            model_error * model_error + 1e-3F;
        const float weight = magnitude * coherence;
        const float height = weight / std::sqrt(variance);
        const float narrowness = 0.5F / variance;
        const auto phase = cross_[bin] / magnitude;
        const auto& [cosine, sine] = phasors_[bin];
        Scores scores = band.score;
        for (std::size_t index = 0; index < candidates; ++index) {
            const float miss =
                1 + narrowness * (1 - phase.real() * cosine[index] - phase.imag() * sine[index]);
            scores[index] += height / (miss * miss);
        }
        band.score = scores;
        band.power += weight;
    }
    for (float& score : band.score)
        score = std::log(score + faint);
}

// The envelope's delay is the slope of the cross-spectrum's phase.
void AzimuthFinder::score_envelope(Band& band, float left, float right) noexcept {
    const std::size_t stride =
        std::min((band.end_bin - band.first_bin) / 2, static_cast<std::size_t>(300 / bin_hertz_));
    const float power = std::sqrt(left) * std::sqrt(right);
    std::complex<float> slope = 0;
    float magnitude = 0;
    for (std::size_t bin = band.first_bin; bin < band.end_bin; ++bin) {
        const auto cross = cross_[bin] / power;
        magnitude += std::sqrt(norm(cross));
        if (bin + stride < band.end_bin)
            slope += cross_[bin + stride] / power * conj(cross);
    }
    const auto delay =
        static_cast<float>(std::arg(slope) / (2 * pi * bin_hertz_ * static_cast<double>(stride)));
    const float level = 10 * std::log10(left / right);
    const float trust = std::min(magnitude * magnitude, 1.F);
    for (std::size_t index = 0; index < candidates; ++index) {
        const float delay_miss = (delay - band.delay[index]) / envelope_spread;
        const float level_miss = (level - band.level[index]) / level_spread;
        band.score[index] -=
            trust * (std::min(delay_miss * delay_miss, 7.F) + level_miss * level_miss) / 2;
    }
    band.power = power * trust;
}

void AzimuthFinder::decide(Band& band, const Scores& prior) const noexcept {
    Scores total;
    std::transform(prior.begin(), prior.end(), band.score.begin(), total.begin(), std::plus());
    const auto [worst, best] = std::minmax_element(total.begin(), total.end());
    if (*best - *worst < 0.1F)
        return; // Nothing speaks for any direction.
    auto place = static_cast<double>(best - total.begin());
    if (best != total.begin() &&
        best + 1 != total.end()) // The top of a parabola through three scores
        place += (best[1] - best[-1]) / (4 * *best - 2 * (best[1] + best[-1]) + 1e-6F);
    band.azimuth = azimuth_of(place);
}

} // namespace encircle
