#include "base/error.hpp"
#include "base/handle.hpp"
#include "hrtf/head.hpp"

#include <sndfile.h>

#include <array>

namespace encircle {
namespace {

/// Which channel holds each ear's response to a loudspeaker, in files of 14 and of 7 channels.
/// The latter have just the left half, and the right is its mirror image.
struct Source {
    double azimuth;
    std::array<std::size_t, 2> of_14, of_7;
};

constexpr std::array<Source, 7> sources{{
    {30, {0, 1}, {0, 1}},
    {90, {2, 3}, {2, 3}},
    {135, {4, 5}, {4, 5}},
    {0, {6, 13}, {6, 6}},
    {-30, {8, 7}, {1, 0}},
    {-90, {10, 9}, {3, 2}},
    {-135, {12, 11}, {5, 4}},
}};

} // namespace

Head read_hesuvi(const std::filesystem::path& file) {
    SF_INFO info{};
    const Handle<SNDFILE, sf_close> sound(sf_open(file.c_str(), SFM_READ, &info));
    if (!sound)
        throw Error("it is neither a SOFA file nor a WAV file");
    const auto channels = static_cast<std::size_t>(info.channels);
    if (channels != 14 && channels != 7)
        throw Error("it has {} channels, and a HeSuVi file has 14 or 7", channels);
    const double seconds = static_cast<double>(info.frames) / info.samplerate;
    if (seconds > max_response_seconds || info.samplerate > 768000)
        throw Error("its responses last {:.2f} s at {} Hz, and the limit is {} s at 768000 Hz",
                    seconds, info.samplerate, max_response_seconds);

    std::vector<float> samples(static_cast<std::size_t>(info.frames) * channels);
    if (sf_readf_float(sound.get(), samples.data(), info.frames) != info.frames)
        throw Error("it is cut short");
    const auto channel = [&](std::size_t index) {
        Taps taps;
        for (; index < samples.size(); index += channels)
            taps.push_back(samples[index]);
        return taps;
    };
    Head head{static_cast<double>(info.samplerate), {}};
    for (const auto& source : sources) {
        const auto [left, right] = channels == 14 ? source.of_14 : source.of_7;
        head.measurements.push_back({{source.azimuth, 0}, 1.5, {channel(left), channel(right)}});
    }
    return head;
}

} // namespace encircle
