#include "support/quality.hpp"

#include "support/playing.hpp"

namespace encircle {
namespace {

using Upmix = std::function<Audio(const Audio&)>;

double behind_db(const Audio& output) {
    return level_db(surrounds(output), mains(output));
}

/// An upmixer is not linear, so a part's fate is read from how the output changes when that part
/// alone is inverted.
Audio fate_of(const Audio& part, const Audio& mix, const Audio& output, const Upmix& upmix) {
    return 0.5 * (output - upmix(mix - 2 * part));
}

void measure_mixes(const Upmix& upmix, Quality& quality) {
    constexpr int scenes = 2;
    for (std::uint64_t seed = 1; seed <= scenes; ++seed) {
        const Band band(10 * seed, 5);
        const Audio mix = band.mix();
        const Audio output = upmix(mix);
        const Audio room = fate_of(band.room, mix, output, upmix);
        const Audio singer = fate_of(band.singer, mix, output, upmix);
        quality.separation_db += (behind_db(room) - behind_db(output - room)) / scenes;
        quality.room_behind_db += behind_db(room) / scenes;
        quality.voice_behind_db += behind_db(singer) / scenes;
        quality.voice_in_centre_db += level_db(singer[2], pick(singer, {0, 1, 4, 5})) / scenes;
        quality.level_error_db += std::abs(level_db(mains(output), mix)) / scenes;
        quality.timbre_error_db += colouring_db(mains(output), mix, 160, 12500) / scenes;
        quality.surround_likeness += std::abs(likeness(output[4], output[5], 48).value) / scenes;
    }
}

void measure_lone_sources(const Upmix& upmix, Quality& quality) {
    const Signal speech = voice(7, 1.5);
    quality.lone_behind_db = quality.spaced_behind_db = -200;
    for (const double azimuth : {-30, -17, 0, 8, 23}) {
        const Audio output = upmix(panned(speech, azimuth));
        const double miss =
            std::abs(direction_of(output, usual_layout(customary_channels(6))) - azimuth);
        quality.lone_direction_deg = std::max(quality.lone_direction_deg, miss);
        quality.lone_behind_db = std::max(quality.lone_behind_db, behind_db(output));
    }
    for (const std::size_t delay : {10, 30})
        quality.spaced_behind_db = std::max(quality.spaced_behind_db,
                                            behind_db(upmix({speech, 0.8 * late(speech, delay)})));
}

std::vector<Response> frames_of(const Signal& signal, std::size_t from) {
    constexpr std::size_t size = 8192;
    std::vector<Response> frames;
    for (std::size_t start = from; start + 2 * size < signal.size() + from - 96000;
         start += size / 2) {
        Signal frame = slice(signal, start, start + size);
        for (std::size_t n = 0; n < size; ++n)
            frame[n] *=
                static_cast<float>(std::pow(std::sin(pi * static_cast<double>(n) / size), 2));
        frames.push_back(spectrum_of(frame, size));
    }
    return frames;
}

/// On steady noise, the share of the output that no fixed filter of the two inputs explains.
double warble_db(const Upmix& upmix) {
    const Audio input = panned(pink_noise(1, 8), -12) + 0.7 * diffuse_noise(2, 8);
    const auto left = frames_of(input[0], 96000);
    const auto right = frames_of(input[1], 96000);
    const auto inner = [](const auto& a, const auto& b, std::size_t bin) {
        std::complex<double> sum;
        for (std::size_t frame = 0; frame < a.size(); ++frame)
            sum += conj(a[frame][bin]) * b[frame][bin];
        return sum;
    };
    double total = 0;
    double explained = 0;
    for (const Signal& channel : mains(upmix(input))) {
        const auto out =
            frames_of(channel, static_cast<std::size_t>(
                                   96000 + likeness(channel, input[0] + 0.5 * input[1], 2000).lag));
        for (std::size_t bin = 20; bin < 2700; ++bin) { // Least squares, by Gram and Schmidt
            const double left_energy = inner(left, left, bin).real();
            const auto overlap = inner(left, right, bin);
            const auto along_left = inner(left, out, bin);
            total += inner(out, out, bin).real();
            explained += norm(along_left) / left_energy +
                         norm(inner(right, out, bin) - conj(overlap) * along_left / left_energy) /
                             (inner(right, right, bin).real() - norm(overlap) / left_energy);
        }
    }
    return db(1 - explained / total);
}

/// The share of clicks over diffuse noise that comes 2 to 60 ms early.
double pre_echo_db(const Upmix& upmix) {
    constexpr std::size_t spacing = 17011;
    constexpr std::size_t count = 10;
    Signal clicks((count + 1) * spacing);
    for (std::size_t click = 1; click <= count; ++click) {
        Signal burst = white_noise(click, 240);
        for (std::size_t n = 0; n < burst.size(); ++n)
            burst[n] *= std::exp(-static_cast<float>(n) / 60);
        add_taps(clicks, burst, 7, click * spacing);
    }
    const Audio part = panned(clicks, 16);
    const Audio mix =
        part + 0.14 * diffuse_noise(3, static_cast<double>(clicks.size()) / test_rate);
    const Audio heard = mains(fate_of(part, mix, upmix(mix), upmix));
    double early = 0;
    for (std::size_t click = 1; click <= count; ++click)
        early += energy_of(slice(heard, click * spacing - 2880, click * spacing - 96));
    return db(early / energy_of(heard));
}

} // namespace

Quality measure_quality(const Upmix& upmix) {
    Quality quality{};
    measure_mixes(upmix, quality);
    measure_lone_sources(upmix, quality);
    quality.warble_db = warble_db(upmix);
    quality.pre_echo_db = pre_echo_db(upmix);
    return quality;
}

} // namespace encircle
