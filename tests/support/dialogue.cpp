#include "support/dialogue.hpp"

#include "support/process.hpp"
#include "support/sounds.hpp"

namespace encircle {
namespace {

Signal real_speech(std::size_t first, std::size_t frames) {
    constexpr std::array words{"front-left", "rear-center", "side-right", "front-center",
                               "rear-left"};
    Signal speech;
    for (std::size_t index = first; speech.size() < frames; ++index) {
        const Signal word =
            read_audio(std::string("/usr/share/sounds/freedesktop/stereo/audio-channel-") +
                       words.at(index % words.size()) + ".oga")
                .audio[0];
        speech.insert(speech.end(), word.begin(), word.end());
    }
    return slice(speech, 0, frames);
}

/// The root of the mean square of the steps in level from `before` to `after`.
double level_steps_db(const Audio& after, const Audio& before) {
    constexpr std::size_t moment = 1920;
    std::vector<double> levels;
    for (std::size_t start = 0; start + moment <= before[0].size(); start += moment)
        levels.push_back(
            level_db(slice(after, start, start + moment), slice(before, start, start + moment)));
    double squares = 0;
    for (std::size_t index = 1; index < levels.size(); ++index)
        squares += std::pow(levels[index] - levels[index - 1], 2);
    return std::sqrt(squares / static_cast<double>(levels.size() - 1));
}

} // namespace

Film::Film(std::uint64_t seed, double seconds) {
    const Band band(seed, seconds);
    music = band.left_player + band.right_player + panned(0.7 * melody(seed, 260, seconds), 0);
    music = music + 0.3 * reverberation(sum_of(music), seed, 1.2);
    speech = panned(real_speech(seed, music[0].size()), 0);
    speech = std::sqrt(energy_of(music) / energy_of(speech)) * speech;
}

Clarity measure_clarity(const Playing& raised, const Playing& plain, const Film& film) {
    // A part's fate in a mix is read from how the output changes when the speech is inverted.
    const auto parts = [&](const Playing& play) {
        const Audio one = play(film.music + film.speech);
        const Audio other = play(film.music - film.speech);
        return std::pair{0.5 * (one - other), 0.5 * (one + other)};
    };
    const auto [speech, music] = parts(raised);
    const auto [usual_speech, usual_music] = parts(plain);
    const double speech_db = level_db(speech, usual_speech);
    return {speech_db, speech_db - level_db(music, usual_music),
            level_db(raised(film.music), plain(film.music)), level_steps_db(music, usual_music)};
}

} // namespace encircle
