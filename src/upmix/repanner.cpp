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

/// Writes a loudspeaker's hinges, and returns how many there are.
std::size_t find_hinges(std::span<const Panorama::Knot> knots, std::size_t speaker,
                        RepanJob::Hinge* hinges) {
    std::size_t count = 0;
    double slope = 0;
    for (std::size_t index = 0; index + 1 < knots.size(); ++index) {
        const auto& from = knots[index];
        const auto& to = knots[index + 1];
        const double next =
            (to.weights[speaker] - from.weights[speaker]) / (to.position - from.position);
        if (std::abs(next - slope) > 1e-6) {
            hinges[count++] = {static_cast<float>(from.position), static_cast<float>(next - slope)};
            slope = next;
        }
    }
    return count;
}

/// Keeps the dialogue control off the bass and the cymbals, which are often centred too.
double speech_share(double hertz) {
    const double above = std::pow(hertz / 120, 4);
    return above / (1 + above) / (1 + std::pow(hertz / 9000, 4));
}

} // namespace

Repanner::Repanner(Panorama panorama, double dialogue_db, double restore_seconds, Framing framing,
                   const ProcessSpec& spec)
    : kernels_(kernels_for<RepanKernels>(spec.isa)), panorama_(std::move(panorama)),
      hop_(framing.hop), dialogue_db_(dialogue_db),
      hinges_(speakers().size() * panorama_.most_knots()), outputs_(speakers().size()),
      spectra_(speakers().size()), parts_(3, framing.bins()), values_(plane_count, framing.bins()) {
    for (std::size_t bin = 0; bin < framing.bins(); ++bin)
        speech_shares_.push_back(speech_share(framing.hertz(bin, spec.rate)));
    job_ = {.image = {parts_[0], values_[positions], parts_.pair(1), values_[powers]},
            .outputs = outputs_.data(),
            .spectra = spectra_.data(),
            .wanted = values_[wanted_powers],
            .given = values_[given_powers],
            .step = restore_seconds > 0
                        ? smoothing_step(framing.hop_seconds(spec.rate), restore_seconds)
                        : 1,
            .bins = framing.bins()};
    follow_panorama();
    set_dialogue(dialogue_db);
}

void Repanner::steer(const UpmixSettings& settings, std::size_t ramp_frames) noexcept {
    panorama_.steer(settings, ramp_frames);
    dialogue_db_.aim(settings.dialogue, ramp_frames);
}

void Repanner::follow_panorama() noexcept {
    job_.output_count = 0;
    for (std::size_t index = 0; index < speakers().size(); ++index) {
        const std::size_t speaker = speakers()[index];
        RepanJob::Hinge* hinges = &hinges_[index * panorama_.most_knots()];
        const std::size_t hinge_count = find_hinges(panorama_.knots(), speaker, hinges);
        const double first = panorama_.knots().front().weights[speaker];
        in_use_[index] = hinge_count > 0 || first >= 1e-6;
        if (in_use_[index])
            outputs_[job_.output_count++] = {static_cast<float>(first), hinges, hinge_count,
                                             static_cast<float>(panorama_.left[speaker]),
                                             static_cast<float>(panorama_.right[speaker])};
    }
}

void Repanner::set_dialogue(double decibels) noexcept {
    if (std::exchange(tabulated_db_, decibels) == decibels)
        return;
    for (std::size_t bin = 0; bin < job_.bins; ++bin)
        values_[dialogue_gains][bin] =
            static_cast<float>(gain_from_db(decibels * speech_shares_[bin]) - 1);
    job_.dialogue = decibels != 0 ? values_[dialogue_gains] : nullptr;
}

void Repanner::process(Stft& stft) noexcept {
    if (panorama_.advance(hop_))
        follow_panorama();
    set_dialogue(dialogue_db_.advance(hop_));
    auto spectrum = spectra_.begin();
    for (std::size_t index = 0; index < speakers().size(); ++index) {
        if (in_use_[index])
            *spectrum++ = stft.output()[index];
        else
            stft.rest(index);
    }
    kernels_.repan(job_);
}

} // namespace encircle
