#include "files/reader.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <cstdio>
#include <set>

namespace encircle {
namespace {

/// Writers that cannot go back put the largest size they dare into the header.
bool is_placeholder(std::uint64_t bytes) {
    return (bytes >= 0x7FFF0000 && bytes <= 0x80000000) ||
           (bytes >= 0xFFFF0000 && bytes <= 0xFFFFFFFF) || bytes >= std::uint64_t{1} << 50;
}

std::size_t bytes_per_sample(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_U8:
        return 1;
    case SF_FORMAT_PCM_16:
        return 2;
    case SF_FORMAT_PCM_24:
        return 3;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
        return 4;
    case SF_FORMAT_DOUBLE:
        return 8;
    default:
        return 0;
    }
}

/// libsndfile mends a header that promises too much, and only its log tells: "data : 8 (should
/// be 4)". The sizes of the whole file are consulted only where it does not check the sound's.
bool promises_more(const std::string& log_line) {
    const auto words = split(log_line, " :()");
    if (words.size() < 5 || words[words.size() - 3] != "should")
        return false;
    const std::set<std::string> sizes{"data", "SSND", "riff", "Riff", "Data"};
    const auto promised = std::strtoull(words[words.size() - 4].c_str(), nullptr, 10);
    const auto present = std::strtoull(words.back().c_str(), nullptr, 10);
    return sizes.contains(words[0]) && promised > present + 8 && !is_placeholder(promised);
}

/// An Ogg file states no length, but marks its last page.
bool has_last_ogg_page(int descriptor) {
    constexpr std::size_t header_bytes = 27;
    constexpr off_t largest_page = 65307;
    struct stat facts {};
    fstat(descriptor, &facts);
    std::string end(static_cast<std::size_t>(std::min(facts.st_size, largest_page)), '\0');
    if (pread(descriptor, end.data(), end.size(), facts.st_size - static_cast<off_t>(end.size())) <=
        0)
        return false;
    const auto byte = [&](std::size_t at) -> std::size_t {
        return at < end.size() ? static_cast<unsigned char>(end[at]) : 0;
    };
    for (auto page = end.find("OggS"); page != std::string::npos;
         page = end.find("OggS", page + 1)) {
        const std::size_t segments = byte(page + header_bytes - 1);
        std::size_t size = header_bytes + segments;
        for (std::size_t segment = 0; segment < segments; ++segment)
            size += byte(page + header_bytes + segment);
        if ((byte(page + 5) & 4) != 0 && page + size <= end.size())
            return true;
    }
    return false;
}

} // namespace

AudioReader::AudioReader(const std::string& path)
    : name_(path == "-" ? "standard input" : path),
      descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
    if (!descriptor_)
        throw Error("{}: {}", name_, system_message(errno));
    if (isatty(descriptor_.get()) != 0)
        throw Error("{}: is a terminal; pipe audio into it, or name a file", name_);
    // libsndfile closes a descriptor that it cannot read, whatever it is told; it gets a copy.
    file_.reset(sf_open_fd(dup(descriptor_.get()), SFM_READ, &info_, SF_TRUE));
    if (!file_)
        refuse();
    channels_ = find_channels();

    const auto frames = static_cast<std::uint64_t>(info_.frames);
    const auto frame_bytes = channels_.size() * bytes_per_sample(info_.format);
    const int type = info_.format & SF_FORMAT_TYPEMASK;
    const bool is_wav = type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX;
    if (info_.seekable != 0
            ? info_.frames != SF_COUNT_MAX
            : frames > 0 && !is_placeholder(frames) && !is_placeholder(frames * frame_bytes))
        length_ = frames;
    else if (info_.seekable == 0 && is_wav && frame_bytes > 0)
        read_to_the_end();
}

void AudioReader::refuse() const {
    struct stat facts {};
    fstat(descriptor_.get(), &facts);
    if (S_ISDIR(facts.st_mode))
        throw Error("{}: is a folder, not an audio file", name_);
    if (S_ISREG(facts.st_mode) && facts.st_size == 0)
        throw Error("{}: is empty, without even a header", name_);
    throw Error("{}: cannot be read as audio: {}\n{}", name_, sf_strerror(nullptr),
                S_ISREG(facts.st_mode)
                    ? "For other formats: ffmpeg -i FILE -f wav - | encircle render - OUT"
                    : "Through a pipe, send WAV: ffmpeg -i FILE -f wav -");
}

// libsndfile would stop at the header's made-up size, 4 GB at most. It has read just the header,
// so the rest can be taken as raw samples.
void AudioReader::read_to_the_end() {
    SF_INFO raw = info_;
    raw.format = SF_FORMAT_RAW | (info_.format & (SF_FORMAT_SUBMASK | SF_FORMAT_ENDMASK));
    if ((raw.format & SF_FORMAT_ENDMASK) == 0)
        raw.format |= SF_ENDIAN_LITTLE;
    file_.reset(sf_open_fd(dup(descriptor_.get()), SFM_READ, &raw, SF_TRUE));
    if (!file_)
        refuse();
}

Channels AudioReader::find_channels() const {
    const auto count = static_cast<std::size_t>(info_.channels);
    std::vector<int> map(count);
    Channels channels;
    if (count > 1 && sf_command(file_.get(), SFC_GET_CHANNEL_MAP_INFO, map.data(),
                                static_cast<int>(count * sizeof(int))) == SF_TRUE)
        for (const int position : map)
            if (const auto channel = from_sndfile(position);
                channel && !contains(channels, *channel))
                channels.push_back(*channel);
    if (channels.size() != count) {
        const bool is_ogg = (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
        channels = is_ogg ? vorbis_channels(count) : customary_channels(count);
    }
    if (channels.empty())
        throw Error("{}: has {} channels and does not say which loudspeaker each is for; save it "
                    "as WAV with a channel mask",
                    name_, count);
    return channels;
}

std::size_t AudioReader::read(Outputs planes, std::size_t most) {
    const std::size_t count = channels_.size();
    interleaved_.resize(most * count);
    const auto frames = static_cast<std::size_t>(std::max<sf_count_t>(
        0, sf_readf_float(file_.get(), interleaved_.data(), static_cast<sf_count_t>(most))));
    if (sf_error(file_.get()) == SF_ERR_SYSTEM)
        throw Error("{}: {}", name_, sf_strerror(file_.get()));
    if (sf_error(file_.get()) != SF_ERR_NO_ERROR)
        fault_ = sf_strerror(file_.get());
    for (std::size_t channel = 0; channel < count; ++channel)
        for (std::size_t n = 0; n < frames; ++n)
            planes[channel][n] = interleaved_[n * count + channel];
    position_ += frames;
    return frames;
}

std::string AudioReader::log() const {
    std::string text(16384, '\0');
    sf_command(file_.get(), SFC_GET_LOG_INFO, text.data(), static_cast<int>(text.size()));
    text.resize(text.find('\0'));
    return text;
}

std::optional<std::string> AudioReader::truncation() const {
    const auto cause = shortfall();
    return cause ? std::optional(name_ + ": is truncated: " + *cause) : std::nullopt;
}

std::optional<std::string> AudioReader::shortfall() const {
    const double seconds = static_cast<double>(position_) / rate();
    // Without a frame that counts them, the length of an MPEG file is only an estimate.
    const bool estimated = (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_MPEG;
    if (length_ && position_ < *length_ - (estimated ? *length_ / 10 : 0))
        return fmt::format("it ends after {:.2f} s of {:.2f} s", seconds,
                           static_cast<double>(*length_) / rate());
    if (fault_)
        return fmt::format("it is damaged within its first {:.2f} s: {}", seconds, *fault_);
    bool cut_short = (info_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG &&
                     !has_last_ogg_page(descriptor_.get());
    for (const auto& line : split(log(), "\n"))
        cut_short |= promises_more(line);
    if (info_.seekable != 0 && cut_short)
        return fmt::format("it ends after {:.2f} s, and should go on", seconds);
    return std::nullopt;
}

void AudioReader::refuse_as_output(const std::string& path) const {
    struct stat ours {};
    struct stat other {};
    if (fstat(descriptor_.get(), &ours) == 0 && S_ISREG(ours.st_mode) &&
        (path == "-" ? fstat(STDOUT_FILENO, &other) : stat(path.c_str(), &other)) == 0 &&
        ours.st_dev == other.st_dev && ours.st_ino == other.st_ino)
        throw Error("{}: is both the input and the output; give the output another name", name_);
}

} // namespace encircle
