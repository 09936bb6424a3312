#include "support/steadiness.hpp"

#include "support/playing.hpp"

#include <numeric>

namespace encircle {
namespace {

constexpr std::size_t second = 48000;
constexpr std::size_t moment = 4096;

double total_of(const std::vector<double>& values) {
    return std::reduce(values.begin(), values.end());
}

/// The centre's share of a singer in each moment in which the singer is heard, in rising order.
std::vector<double> centre_shares(const Playing& upmix, std::uint64_t seed) {
    constexpr double seconds = 7;
    const Signal sung = singing(seed, seconds);
    const Signal doubled = 0.2 * singing(seed, seconds, 1.006);
    const Band band(seed, seconds);
    const Audio singer = panned(sung, 0);
    const Audio rest = Audio{late(doubled, 700), late(doubled, 1300)} +
                       0.3 * reverberation(sung, seed, 2) + band.left_player + band.right_player +
                       panned(0.7 * melody(seed + 3, 110, seconds), 0);
    const Audio heard = mains(upmix(rest + singer) - upmix(rest - singer));

    std::vector<double> shares;
    for (std::size_t start = second; start + moment <= sung.size(); start += moment) {
        const Audio now = slice(heard, start, start + moment);
        if (energy_of({slice(sung, start, start + moment)}) >
            0.25 * source_level * source_level * moment)
            shares.push_back(100 * energy_of({now[2]}) / energy_of(now));
    }
    std::ranges::sort(shares);
    return shares;
}

/// The power in each octave from 190 Hz of one moment, summed over the channels.
std::vector<double> octaves_of(const Audio& audio, std::size_t start) {
    std::vector<double> powers(6, 1e-20);
    for (Signal frame : slice(audio, start, start + moment)) {
        for (std::size_t n = 0; n < moment; ++n)
            frame[n] *=
                static_cast<float>(std::pow(std::sin(pi * static_cast<double>(n) / moment), 2));
        const Response spectrum = spectrum_of(frame, moment);
        for (std::size_t octave = 0; octave < powers.size(); ++octave)
            for (std::size_t bin = 16U << octave; bin < 32U << octave; ++bin)
                powers[octave] += norm(spectrum[bin]);
    }
    return powers;
}

/// The mean change of the surrounds' level, in the octaves and moments that the bed dominates.
double ducking_db(const Audio& bed, const Audio& speech, const Audio& alone, const Audio& both,
                  std::size_t from, std::size_t to) {
    const Audio behind_alone = surrounds(alone);
    const Audio behind = surrounds(both);
    std::vector<double> changes;
    for (std::size_t start = from; start + moment <= to; start += moment) {
        const auto own = octaves_of(bed, start);
        const auto masker = octaves_of(speech, start);
        const auto before = octaves_of(behind_alone, start);
        const auto after = octaves_of(behind, start);
        for (std::size_t octave = 0; octave < own.size(); ++octave)
            if (own[octave] > 2 * masker[octave])
                changes.push_back(std::abs(db(after[octave] / before[octave])));
    }
    return total_of(changes) / static_cast<double>(changes.size());
}

/// The share of the power that would have to change loudspeaker to make one into the other.
double moved_percent(const Audio& one, const Audio& other) {
    double moved = 0;
    for (std::size_t speaker = 0; speaker < one.size(); ++speaker)
        moved += 50 * std::abs(energy_of({one[speaker]}) / energy_of(one) -
                               energy_of({other[speaker]}) / energy_of(other));
    return moved;
}

} // namespace

Steadiness measure_steadiness(const Playing& upmix) {
    Steadiness figures{};
    constexpr int songs = 2;
    for (std::uint64_t seed = 1; seed <= songs; ++seed) {
        const auto shares = centre_shares(upmix, seed);
        const auto percentile = [&](std::size_t rank) {
            return shares[shares.size() * rank / 100];
        };
        figures.singer_centre_percent += percentile(50) / songs;
        figures.singer_wander_percent += (percentile(90) - percentile(10)) / songs;
    }

    constexpr double seconds = 6.5;
    constexpr std::size_t start = 2 * second;
    constexpr std::size_t end = 5 * second;
    const Film film(1, seconds);
    const std::array beds{diffuse_noise(1, seconds) + panned(0.7 * pink_noise(2, seconds), 0),
                          applause(1, seconds), film.music};
    const Audio words = slice(film.speech, 0, end - start);
    const Audio speech = slice(followed_by(Audio(2, Signal(start)), words), 0, beds[0][0].size());
    for (const Audio& sound : beds) {
        const Audio bed =
            std::sqrt(0.1 * energy_of(words) / energy_of(slice(sound, start, end))) * sound;
        const Audio alone = upmix(bed);
        const Audio both = upmix(bed + speech);
        const auto afterwards = [](const Audio& output) {
            return slice(mains(output), end + second / 4, end + 5 * second / 4);
        };
        figures.ducking_db += ducking_db(bed, speech, alone, both, start, end) / beds.size();
        figures.pulled_percent += moved_percent(afterwards(alone), afterwards(both)) / beds.size();
    }
    return figures;
}

} // namespace encircle
