#include "upmix/repanner.hpp"

#include "dsp/units.hpp"

namespace encircle {
namespace {

static_assert(RepanJob::max_outputs >= max_speakers);

enum RepanPlane : std::size_t { positions, powers, wanted_powers, given_powers, plane_count };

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

} // namespace

Repanner::Repanner(Panorama panorama, double restore_seconds, Framing framing,
                   const ProcessSpec& spec)
    : kernels_(kernels_for<RepanKernels>(spec.isa)), panorama_(std::move(panorama)),
      hop_(framing.hop), centre_gains_(panorama_.middle.size()),
      hinges_(speakers().size() * panorama_.most_knots()), parts_(3, framing.bins()),
      values_(plane_count, framing.bins()) {
    job_ = {.image = {parts_[0], values_[positions], parts_.pair(1), values_[powers]},
            .wanted = values_[wanted_powers],
            .given = values_[given_powers],
            .step = restore_seconds > 0
                        ? smoothing_step(framing.hop_seconds(spec.rate), restore_seconds)
                        : 1,
            .bins = framing.bins()};
    follow_panorama();
}

void Repanner::steer(const UpmixSettings& settings, std::size_t ramp_frames) noexcept {
    panorama_.steer(settings, ramp_frames);
}

void Repanner::follow_panorama() noexcept {
    job_.output_count = 0;
    panorama_.gains_at(0, centre_gains_);
    for (std::size_t index = 0; index < speakers().size(); ++index) {
        const std::size_t speaker = speakers()[index];
        RepanJob::Hinge* hinges = &hinges_[index * panorama_.most_knots()];
        const std::size_t hinge_count = find_hinges(panorama_.knots(), speaker, hinges);
        const double first = panorama_.knots().front().weights[speaker];
        in_use_[index] = hinge_count > 0 || first >= 1e-6;
        if (in_use_[index])
            job_.outputs[job_.output_count++] = {static_cast<float>(first),
                                                 hinges,
                                                 hinge_count,
                                                 static_cast<float>(panorama_.left[speaker]),
                                                 static_cast<float>(panorama_.right[speaker]),
                                                 static_cast<float>(centre_gains_[speaker])};
    }
}

const RepanJob& Repanner::begin_hop(Stft& stft) noexcept {
    if (panorama_.advance(hop_))
        follow_panorama();
    Split* spectrum = &job_.spectra[0];
    for (std::size_t index = 0; index < speakers().size(); ++index) {
        if (in_use_[index])
            *spectrum++ = stft.output()[index];
        else
            stft.rest(index);
    }
    return job_;
}

} // namespace encircle
