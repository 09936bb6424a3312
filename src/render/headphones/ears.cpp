#include "render/headphones/ears.hpp"

#include "dsp/filters/section.hpp"

#include <bit>

namespace encircle {
namespace {

constexpr double lead_seconds = 0.0004;     // kept before the first arrival
constexpr double anechoic_seconds = 0.0133; // A head's own response has died away by then.
constexpr double bass_hertz = 150;          // Measuring loudspeakers are not to be trusted below.

std::size_t first_reaching(const Taps& taps, float level) {
    return static_cast<std::size_t>(
        std::find_if(taps.begin(), taps.end(), [&](float tap) { return std::abs(tap) >= level; }) -
        taps.begin());
}

float peak_of(const Taps& taps) {
    float peak = 0;
    for (const float tap : taps)
        peak = std::max(peak, std::abs(tap));
    return peak;
}

void remove_common_delay(const std::vector<Taps*>& all, double rate) {
    float peak = 0;
    for (const Taps* taps : all)
        peak = std::max(peak, peak_of(*taps));
    std::size_t onset = SIZE_MAX;
    for (const Taps* taps : all)
        onset = std::min(onset, first_reaching(*taps, peak / 10));
    onset -= std::min(onset, std::max<std::size_t>(8, frames_in(lead_seconds, rate)));
    for (Taps* taps : all)
        taps->erase(taps->begin(), taps->begin() + static_cast<std::ptrdiff_t>(onset));
}

bool rings_on(const Taps& taps, double rate) {
    const auto late =
        static_cast<std::ptrdiff_t>(std::min(taps.size(), frames_in(2 * anechoic_seconds, rate)));
    return energy_of({taps.begin() + late, taps.end()}) > 0.003 * energy_of(taps);
}

/// The mean, over the reference directions, of both ears' power.
Curve mean_power(std::span<const TapsPair> reference, std::size_t size) {
    Curve power(size / 2 + 1);
    for (const auto& pair : reference) {
        for (const Taps* taps : {&pair.left, &pair.right}) {
            const Response spectrum = spectrum_of(*taps, size);
            for (std::size_t bin = 0; bin < power.size(); ++bin)
                power[bin] += norm(spectrum[bin]) / static_cast<double>(reference.size());
        }
    }
    return power;
}

Response common_equaliser(const Curve& power, bool equalize, bool has_room, double rate) {
    const auto bin_at = [&](double hertz) {
        return std::min(power.size() - 1,
                        static_cast<std::size_t>(hertz / hertz_of(1, power.size(), rate)));
    };
    const double typical = std::max(smoothed(power, 2)[bin_at(700)], 1e-30);
    // Beyond these it would only raise noise; a notch is not filled, either.
    const std::size_t lowest = bin_at(50);
    const std::size_t highest = bin_at(std::min(16000.0, 0.45 * rate));
    const double most = gain_from_db(has_room ? 12 : 18);
    Curve magnitudes(power.size());
    for (std::size_t bin = 0; bin < power.size(); ++bin) {
        const double measured = equalize ? power[std::clamp(bin, lowest, highest)] : typical;
        magnitudes[bin] = 1 / std::sqrt(std::max(measured, typical / (most * most)));
    }
    return minimum_phase(magnitudes);
}

/// The response of an impulse at the time that `taps` begin.
Response arrival_of(const Taps& taps, std::size_t size) {
    return spectrum_of(impulse(first_reaching(taps, peak_of(taps) / 3)), size);
}

/// The signed gain of a response just above the bass. Some were measured upside down.
double low_gain_of(const Taps& taps, std::size_t size, double rate) {
    const Response spectrum = spectrum_of(taps, size);
    const Response arrival = arrival_of(taps, size);
    double power = 0;
    double agreement = 0;
    double count = 0;
    for (std::size_t bin = 0; hertz_of(bin, spectrum.size(), rate) < 3 * bass_hertz; ++bin) {
        if (hertz_of(bin, spectrum.size(), rate) < 1.5 * bass_hertz)
            continue;
        power += norm(spectrum[bin]);
        agreement += (spectrum[bin] * conj(arrival[bin])).real();
        ++count;
    }
    return std::copysign(std::sqrt(power / count), agreement);
}

/// A head is no obstacle to bass: each ear should get the source as it is.
void restore_bass(Taps& taps, double gain, std::size_t size, double rate) {
    Response spectrum = spectrum_of(taps, size);
    const Response arrival = arrival_of(taps, size);
    const Section low_pass = pass_section(Pass::low, bass_hertz, 0.5);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
        spectrum[bin] += low_pass.response(hertz_of(bin, spectrum.size(), rate), rate) *
                         (gain * arrival[bin] - spectrum[bin]);
    taps = signal_of(spectrum);
}

} // namespace

EarResponses ear_responses(const Head& head, const std::vector<Direction>& directions,
                           const std::vector<Direction>& reference, bool equalize, double rate) {
    std::vector<TapsPair> pairs;
    for (const auto& group : {directions, reference, std::vector{Direction{}}})
        for (const Direction direction : group)
            pairs.push_back(head.towards(direction, rate));
    std::vector<Taps*> all;
    for (auto& pair : pairs)
        all.insert(all.end(), {&pair.left, &pair.right});
    remove_common_delay(all, rate);

    Taps& ahead = pairs.back().left;
    EarResponses result{{}, 0, rings_on(ahead, rate)};
    std::size_t length = frames_in(anechoic_seconds, rate);
    for (const Taps* taps : all)
        length = result.has_room ? std::max(length, taps->size()) : length;
    const std::size_t size = std::bit_ceil(length + frames_in(0.06, rate));
    const double low_gain = low_gain_of(ahead, size, rate);
    for (Taps* taps : all) {
        shorten(*taps, length);
        if (equalize && !result.has_room)
            restore_bass(*taps, low_gain, size, rate);
    }

    // The notches of a single direction are not to be filled: the others would get peaks there.
    const Curve power = smoothed(mean_power({&pairs[directions.size()], reference.size()}, size),
                                 reference.size() == 1 ? 1 : 1.0 / 6);
    const Response equaliser = common_equaliser(power, equalize, result.has_room, rate);
    for (Taps* taps : all) {
        Response spectrum = spectrum_of(*taps, size);
        for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
            spectrum[bin] *= std::copysign(1.0, low_gain) * equaliser[bin];
        *taps = signal_of(spectrum);
        taps->resize(result.has_room ? length : size);
        shorten(*taps, length);
    }
    result.delay = first_reaching(ahead, peak_of(ahead));
    pairs.resize(directions.size());
    result.pairs = std::move(pairs);
    return result;
}

} // namespace encircle
