#include "upmix/repanner.hpp"

#include "dsp/units.hpp"

namespace encircle {
namespace {

static_assert(RepanJob::max_outputs >= max_speakers);

enum RepanPlane : std::size_t {
    positions,
    powers,
    wanted_powers,
    given_powers,
    dialogue_gains,
    plane_count
};

std::vector<RepanJob::Hinge> hinges_of(const Panorama& panorama, std::size_t speaker) {
    std::vector<RepanJob::Hinge> hinges;
    double slope = 0;
    for (std::size_t index = 0; index + 1 < panorama.knots.size(); ++index) {
        const auto& from = panorama.knots[index];
        const auto& to = panorama.knots[index + 1];
        const double next =
            (to.weights[speaker] - from.weights[speaker]) / (to.position - from.position);
        if (std::abs(next - slope) > 1e-6) {
            hinges.push_back({static_cast<float>(from.position), static_cast<float>(next - slope)});
            slope = next;
        }
    }
    return hinges;
}

/// Keeps the dialogue control off the bass and the cymbals, which are often centred too.
double speech_share(double hertz) {
    const double above = std::pow(hertz / 120, 4);
    return above / (1 + above) / (1 + std::pow(hertz / 9000, 4));
}

} // namespace

Repanner::Repanner(const Panorama& panorama, double dialogue_db, double restore_seconds,
                   Framing framing, const Setup& setup)
    : kernels_(kernels_for<RepanKernels>(setup.isa)), parts_(3, framing.bins()),
      values_(plane_count, framing.bins()) {
    for (std::size_t speaker = 0; speaker < panorama.left.size(); ++speaker) {
        const double first = panorama.knots.front().weights[speaker];
        auto hinges = hinges_of(panorama, speaker);
        if (hinges.empty() && first < 1e-6)
            continue;
        speakers_.push_back(speaker);
        const auto& kept = hinges_.emplace_back(std::move(hinges));
        outputs_.push_back({static_cast<float>(first), kept.data(), kept.size(),
                            static_cast<float>(panorama.left[speaker]),
                            static_cast<float>(panorama.right[speaker])});
    }
    for (std::size_t bin = 0; dialogue_db != 0 && bin < framing.bins(); ++bin)
        values_[dialogue_gains][bin] = static_cast<float>(
            gain_from_db(dialogue_db * speech_share(framing.hertz(bin, setup.rate))) - 1);

    job_ = {.image = {parts_[0], values_[positions], parts_.pair(1), values_[powers]},
            .outputs = outputs_.data(),
            .spectra = nullptr,
            .output_count = outputs_.size(),
            .dialogue = dialogue_db != 0 ? values_[dialogue_gains] : nullptr,
            .wanted = values_[wanted_powers],
            .given = values_[given_powers],
            .step = restore_seconds > 0
                        ? smoothing_step(framing.hop_seconds(setup.rate), restore_seconds)
                        : 1,
            .bins = framing.bins()};
}

} // namespace encircle
