#include "calibrate/findings.hpp"

#include "base/error.hpp"
#include "calibrate/sweep.hpp"
#include "dsp/units.hpp"

#include <algorithm>

namespace encircle {
namespace {

// Tapered, so that the comb of a reflection averages out. The first is centred on the 500 Hz to
// 2 kHz with which receivers set levels.
constexpr HertzRange midrange{250, 6000};
constexpr HertzRange bass_range{20, 200};

/// Anything weaker than the loudest loudspeaker by more than this is crosstalk.
constexpr double faintest_speaker_db = -30;

/// The direct sound is the first peak that stands out, since a reflection may be stronger.
double first_arrival(const std::vector<double>& envelope) {
    constexpr double weakest_share = 0.15;    // 16 dB under the strongest
    constexpr double min_over_noise = 5;      // Over its median, which noise does once in 10^7
    constexpr std::ptrdiff_t earliest = 2000; // 42 ms; the sweep's harmonics come before that.
    constexpr std::ptrdiff_t peak_width = 10;
    const auto strongest = std::max_element(envelope.begin() + 1, envelope.end() - peak_width);
    const auto first = strongest - std::min(earliest, strongest - envelope.begin() - 1);
    const double noise = median_of({envelope.begin(), strongest});
    const double threshold = std::max(weakest_share * *strongest, min_over_noise * noise);
    auto peak = first;
    while (peak != strongest &&
           (*peak < threshold || std::max_element(peak - 1, peak + peak_width) != peak))
        ++peak;
    return (static_cast<double>(peak - envelope.begin()) + vertex_of(peak[-1], *peak, peak[1])) /
           measuring_rate;
}

/// Without the noise and the harmonics before it, and with soft ends.
Taps gated(Taps response, double arrival) {
    constexpr double opens = 0.07; // Seconds before; a subwoofer starts well before its peak.
    constexpr double opening = 0.02;
    for (std::size_t n = 0; n < frames_in(arrival, measuring_rate); ++n) {
        const double way = (static_cast<double>(n) / measuring_rate - arrival + opens) / opening;
        response[n] *= static_cast<float>(std::clamp(way, 0.0, 1.0));
    }
    shorten(response, response.size() - 1);
    return response;
}

/// A corner of the room can lift a loudspeaker's bass by 15 dB too, but above that it does not go
/// on falling.
bool is_all_bass(const Curve& powers) {
    const double excess_db = level_of(powers, true) - level_of(powers, false);
    const double fall_db =
        power_db(tapered_mean(powers, {200, 800})) - power_db(tapered_mean(powers, {1000, 4000}));
    return excess_db > -faintest_speaker_db || (excess_db > 15 && fall_db > 10);
}

/// One channel at one place.
struct Reception {
    explicit Reception(const MeasuredResponse& measured) {
        const Curve all = cell_powers(measured.response);
        const Curve noise = cell_powers(measured.noise);
        const auto treble = envelope_of(measured.response, timing_range);
        const auto bass = envelope_of(measured.response, bass_range);
        // Hum is the same in both sweeps, but it does not die away.
        const auto is_heard = [&](HertzRange range, const std::vector<double>& envelope) {
            constexpr double clear = 4;
            return tapered_mean(all, range) > clear * tapered_mean(noise, range) &&
                   std::ranges::max(envelope) > clear * median_of(envelope);
        };
        const bool has_midrange = is_heard(midrange, treble);
        subwoofer = is_heard(bass_range, bass) && (!has_midrange || is_all_bass(all));
        present = has_midrange || subwoofer;
        arrival = subwoofer ? static_cast<double>(std::ranges::max_element(bass) - bass.begin()) /
                                  measuring_rate
                            : first_arrival(treble);
        response = gated(measured.response, arrival);
        powers = cell_powers(response);
        noise_powers = spread_over(cell_powers(gated(measured.noise, arrival)), cells_per_octave);
    }

    bool present, subwoofer;
    double arrival;
    Taps response;
    Curve powers, noise_powers;
};

/// The lowest frequency at which it comes within 6 dB of its level, above the noise.
double low_limit(const Curve& powers, const Curve& noise, bool subwoofer) {
    const Curve thirds = spread_over(powers, 2 * sixth_octave);
    const double level_db =
        subwoofer ? level_of(powers, true) : tapered_mean(in_decibels(thirds), {100, 4000});
    std::size_t cell = 0;
    while (cell + 1 < curve_cells &&
           (power_db(thirds[cell]) < level_db - 6 || thirds[cell] < 4 * noise[cell]))
        ++cell;
    return cell_hertz(cell);
}

/// The phase of the direct sound where a woofer plays it, as a unit complex number.
std::complex<double> direct_phase(const Finding& finding) {
    constexpr double reach = 0.0015; // Seconds; the floor's reflection comes later.
    constexpr HertzRange woofer_range{250, 2000};
    const Taps& response = finding.responses.front();
    std::complex<double> sum;
    for (std::size_t n = frames_in(std::max(finding.arrival - reach, 0.0), measuring_rate);
         n < std::min(frames_in(finding.arrival + reach, measuring_rate), response.size()); ++n) {
        const double time = static_cast<double>(n) / measuring_rate - finding.arrival;
        const double sample = response[n] * (1 + std::cos(pi * time / reach));
        for (std::size_t cell = cell_at(woofer_range.low); cell < cell_at(woofer_range.high);
             ++cell)
            sum += sample * std::polar(woofer_range.taper(cell_hertz(cell)),
                                       -2 * pi * cell_hertz(cell) * time);
    }
    return std::polar(1.0, arg(sum));
}

// A microphone or an amplifier may invert them all, which does no harm. So most are taken to be
// right, and only a tie goes by the sign of the pressure.
void judge_polarities(std::vector<Finding>& findings) {
    constexpr double clearly = 0.4; // Within 66 degrees of the opposite
    std::vector<std::pair<Finding*, std::complex<double>>> phases;
    std::complex<double> doubled;
    for (Finding& finding : findings)
        if (finding.present && !finding.subwoofer)
            doubled += std::pow(phases.emplace_back(&finding, direct_phase(finding)).second, 2);
    std::complex<double> axis = std::polar(1.0, arg(doubled) / 2);
    const auto against = std::ranges::count_if(
        phases, [&](const auto& entry) { return (entry.second * conj(axis)).real() < 0; });
    if (2 * against > std::ssize(phases))
        axis = -axis;
    for (const auto& [finding, phase] : phases)
        finding->reversed = (phase * conj(axis)).real() < -clearly;
}

Finding examine_channel(const std::vector<PlaceMeasurement>& places, std::size_t channel,
                        const Curve& microphone_db) {
    Finding finding{.powers = Curve(curve_cells)};
    Curve noise(curve_cells);
    for (const PlaceMeasurement& place : places) {
        const Reception heard(place.channels[channel]);
        for (std::size_t cell = 0; cell < curve_cells; ++cell) {
            const double scale = microphone_db.empty() ? 1 : gain_from_db(-2 * microphone_db[cell]);
            finding.powers[cell] += scale * heard.powers[cell];
            noise[cell] += scale * heard.noise_powers[cell];
        }
        finding.responses.push_back(heard.response);
        if (&place != &places.front())
            continue;
        finding.present = heard.present;
        finding.subwoofer = heard.subwoofer;
        finding.arrival = heard.arrival;
        finding.lead =
            place.leads.empty() ? 0 : static_cast<double>(place.leads[channel]) / measuring_rate;
        finding.level_db = level_of(finding.powers, heard.subwoofer);
    }
    finding.low_hertz = low_limit(finding.powers, noise, finding.subwoofer);
    for (double& power : finding.powers)
        power /= static_cast<double>(places.size());
    return finding;
}

} // namespace

double level_of(const Curve& powers, bool subwoofer) {
    if (!subwoofer)
        return power_db(tapered_mean(powers, midrange));
    const Curve octaves = spread_over(powers, cells_per_octave);
    const std::size_t first = cell_at(35);
    return power_db(std::ranges::max(std::span(octaves).subspan(first, cell_at(90) - first)));
}

std::vector<Finding> examine(const std::vector<PlaceMeasurement>& places,
                             const Curve& microphone_db) {
    std::vector<Finding> findings;
    std::optional<double> loudest_db;
    for (std::size_t channel = 0; channel < places.front().channels.size(); ++channel) {
        const Finding& found =
            findings.emplace_back(examine_channel(places, channel, microphone_db));
        if (found.present && !found.subwoofer)
            loudest_db = std::max(found.level_db, loudest_db.value_or(found.level_db));
    }
    if (!loudest_db)
        throw Error("no loudspeaker but a subwoofer was heard over the noise. See that the others "
                    "are connected and switched on, and try again");
    for (Finding& finding : findings)
        if (!finding.present || finding.level_db < *loudest_db + faintest_speaker_db)
            finding = {};
    judge_polarities(findings);
    return findings;
}

} // namespace encircle
