#include "hrtf/response_file.hpp"

#include "base/error.hpp"
#include "base/handle.hpp"

#include <sndfile.h>

namespace encircle {
namespace {

/// libsndfile reads what is left of such a WAV without complaint.
bool promises_more_than_it_holds(SNDFILE* sound, std::uintmax_t file_bytes) {
    constexpr unsigned unknown_from = 1U << 30; // Programs that write to a pipe put 2 or 4 GiB.
    SF_CHUNK_INFO chunk{"data", 4};
    const SF_CHUNK_ITERATOR* found = sf_get_chunk_iterator(sound, &chunk);
    return found != nullptr && sf_get_chunk_size(found, &chunk) == SF_ERR_NO_ERROR &&
           chunk.datalen > file_bytes && chunk.datalen < unknown_from;
}

} // namespace

void check_response_rate(double rate) {
    if (!(rate >= 8000 && rate <= 768000))
        throw Error("its sample rate of {} Hz is outside the range of 8000 to 768000 Hz", rate);
}

std::optional<ResponseFile> read_response_file(const std::filesystem::path& file,
                                               double most_seconds) {
    SF_INFO info{};
    const Handle<SNDFILE, sf_close> sound(sf_open(file.c_str(), SFM_READ, &info));
    if (!sound)
        return std::nullopt;
    check_response_rate(info.samplerate);
    if (const double seconds = static_cast<double>(info.frames) / info.samplerate;
        seconds > most_seconds)
        throw Error("its responses last {:.2f} s, and the limit is {} s", seconds, most_seconds);
    const auto channels = static_cast<std::size_t>(info.channels);
    const std::size_t count = static_cast<std::size_t>(info.frames) * channels;
    if (count > max_response_samples)
        throw Error("it has {} samples, and the limit is {}", count, max_response_samples);

    std::vector<float> samples(count);
    std::error_code ignored;
    if (promises_more_than_it_holds(sound.get(), std::filesystem::file_size(file, ignored)) ||
        sf_readf_float(sound.get(), samples.data(), info.frames) != info.frames)
        throw Error("it is cut short");
    ResponseFile responses{static_cast<double>(info.samplerate), std::vector<Taps>(channels)};
    for (std::size_t index = 0; index < count; ++index)
        responses.channels[index % channels].push_back(samples[index]);
    return responses;
}

} // namespace encircle
