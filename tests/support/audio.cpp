#include "support/audio.hpp"

#include "base/append.hpp"

#include <bit>

namespace encircle {
namespace {

Curve power_spectrum(const Audio& audio) {
    const std::size_t size = std::bit_ceil(audio.at(0).size());
    Curve power(size / 2 + 1);
    for (const auto& channel : audio) {
        const Response spectrum = spectrum_of(channel, size);
        for (std::size_t bin = 0; bin < power.size(); ++bin)
            power[bin] += 2 * norm(spectrum[bin]) / static_cast<double>(size);
    }
    return power;
}

double sum_between(const Curve& power, double low, double high, double rate) {
    const double step = hertz_of(1, power.size(), rate);
    double sum = 0;
    for (auto bin = static_cast<std::size_t>(std::ceil(low / step));
         bin < power.size() && static_cast<double>(bin) * step < high; ++bin)
        sum += power[bin];
    return sum;
}

} // namespace

std::vector<const float*> inputs_of(const Audio& audio, std::size_t offset) {
    std::vector<const float*> pointers;
    for (const auto& channel : audio)
        pointers.push_back(channel.data() + offset);
    return pointers;
}

std::vector<float*> outputs_of(Audio& audio, std::size_t offset) {
    std::vector<float*> pointers;
    for (auto& channel : audio)
        pointers.push_back(channel.data() + offset);
    return pointers;
}

Signal operator*(double gain, Signal signal) {
    scale_taps(signal, gain);
    return signal;
}

Signal operator+(Signal one, const Signal& other) {
    add_taps(one, other);
    return one;
}

Signal operator-(const Signal& one, const Signal& other) {
    return one + -1 * other;
}

Audio operator*(double gain, Audio audio) {
    for (auto& channel : audio)
        scale_taps(channel, gain);
    return audio;
}

Audio operator+(Audio one, const Audio& other) {
    one.resize(std::max(one.size(), other.size()));
    for (std::size_t channel = 0; channel < other.size(); ++channel)
        add_taps(one[channel], other[channel]);
    return one;
}

Audio operator-(const Audio& one, const Audio& other) {
    return one + -1 * other;
}

Signal slice(const Signal& signal, std::size_t from, std::size_t to) {
    Signal part(signal.data() + std::min(from, signal.size()),
                signal.data() + std::min(to, signal.size()));
    part.resize(to - from);
    return part;
}

Audio slice(const Audio& audio, std::size_t from, std::size_t to) {
    Audio part;
    for (const auto& channel : audio)
        part.push_back(slice(channel, from, to));
    return part;
}

Signal late(const Signal& signal, std::size_t frames) {
    Signal delayed;
    add_taps(delayed, signal, 1, frames);
    return slice(delayed, 0, signal.size());
}

Audio followed_by(Audio first, const Audio& second) {
    for (std::size_t channel = 0; channel < first.size(); ++channel)
        append(first[channel], second.at(channel));
    return first;
}

Audio pick(const Audio& audio, const SpeakerList& channels) {
    Audio picked;
    for (const std::size_t channel : channels)
        picked.push_back(audio.at(channel));
    return picked;
}

Signal sum_of(const Audio& audio) {
    Signal sum;
    for (const auto& channel : audio)
        add_taps(sum, channel);
    return sum;
}

double energy_of(const Audio& audio) {
    double energy = 0;
    for (const auto& channel : audio)
        energy += energy_of(channel);
    return energy;
}

float peak_of(const Audio& audio) {
    float peak = 0;
    for (const auto& channel : audio)
        for (const float sample : channel)
            peak = std::isnan(sample) ? INFINITY : std::max(peak, std::abs(sample));
    return peak;
}

double db(double ratio) {
    return 10 * std::log10(std::clamp(ratio, 1e-20, 1e20));
}

Curve third_octaves(const Audio& audio, double low, double high, double rate) {
    const Curve power = power_spectrum(audio);
    Curve bands;
    for (int index = 0; low * std::exp2(index / 3.0) < high * 1.05; ++index)
        bands.push_back(sum_between(power, low * std::exp2((index - 0.5) / 3),
                                    low * std::exp2((index + 0.5) / 3), rate));
    return bands;
}

double band_energy(const Audio& audio, double low, double high, double rate) {
    return sum_between(power_spectrum(audio), low, high, rate);
}

double colouring_db(const Audio& after, const Audio& before, double low, double high, double rate) {
    Curve change = third_octaves(after, low, high, rate);
    const Curve original = third_octaves(before, low, high, rate);
    for (std::size_t band = 0; band < change.size(); ++band)
        change[band] = db(change[band] / original[band]);
    std::sort(change.begin(), change.end());
    const double median = change[change.size() / 2];
    return std::max(median - change.front(), change.back() - median);
}

Likeness likeness(const Signal& one, const Signal& other, std::size_t most_lag) {
    const Taps correlation = convolved(one, {other.rbegin(), other.rend()});
    const double scale = 1 / std::sqrt(energy_of(one) * energy_of(other) + 1e-60);
    Likeness best{0, 0};
    for (std::size_t index = 0; index < correlation.size(); ++index) {
        const long lag = static_cast<long>(index + 1) - static_cast<long>(other.size());
        if (const double value = scale * correlation[index];
            std::abs(lag) <= static_cast<long>(most_lag) && std::abs(value) > std::abs(best.value))
            best = {value, lag};
    }
    return best;
}

double direction_of(const Audio& feeds, const Layout& layout) {
    std::complex<double> sum;
    for (std::size_t index = 0; index < layout.size(); ++index)
        if (!layout[index].is_subwoofer())
            sum +=
                std::polar(std::sqrt(energy_of(feeds.at(index))), radians(layout[index].azimuth));
    return degrees(std::arg(sum));
}

double roughness(const Audio& audio) {
    double most = 0;
    for (const auto& channel : audio)
        for (std::size_t n = 2; n < channel.size(); ++n)
            most =
                std::max<double>(most, std::abs(channel[n] - 2 * channel[n - 1] + channel[n - 2]));
    return most;
}

} // namespace encircle
