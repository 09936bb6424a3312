#include "files/wav_header.hpp"

#include "files/channel_mask.hpp"

namespace encircle {
namespace {

std::string little_endian(std::uint64_t value, std::size_t bytes) {
    std::string text;
    for (; bytes > 0; --bytes, value >>= 8)
        text += static_cast<char>(value & 0xFF);
    return text;
}

std::string chunk(const char* name, const std::string& body) {
    return name + little_endian(body.size(), 4) + body;
}

std::string info_list(const Tags& tags) {
    std::string list;
    for (const auto& tag : carried_tags)
        if (const auto found = tags.find(tag.name); found != tags.end() && tag.riff != nullptr) {
            const std::string& text = found->second; // Ended by a zero, and of even size
            list += chunk(tag.riff, text + std::string(2 - text.size() % 2, '\0'));
        }
    return list.empty() ? list : chunk("LIST", "INFO" + list);
}

std::string format_chunk(const Channels& channels, std::uint64_t rate, SampleFormat format) {
    constexpr std::uint16_t extensible = 0xFFFE;
    constexpr std::string_view guid_tail("\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71", 12);
    const std::size_t frame_bytes = channels.size() * bytes_of(format);
    const std::string bits = little_endian(8 * bytes_of(format), 2);
    const std::string extension = bits + little_endian(channel_mask(channels), 4) +
                                  little_endian(format == SampleFormat::float32 ? 3 : 1, 4) +
                                  std::string(guid_tail);
    return chunk("fmt ", little_endian(extensible, 2) + little_endian(channels.size(), 2) +
                             little_endian(rate, 4) + little_endian(rate * frame_bytes, 4) +
                             little_endian(frame_bytes, 2) + bits +
                             little_endian(extension.size(), 2) + extension);
}

} // namespace

std::size_t bytes_of(SampleFormat format) {
    return format == SampleFormat::pcm16 ? 2 : format == SampleFormat::pcm24 ? 3 : 4;
}

std::string wav_header(const Channels& channels, int rate, SampleFormat format,
                       std::optional<std::uint64_t> frames, const Tags& tags) {
    constexpr std::uint64_t no_size = 0xFFFFFFFF;
    constexpr std::size_t sizes_bytes = 28;
    const std::string described =
        format_chunk(channels, static_cast<std::uint64_t>(rate), format) + info_list(tags);
    const std::uint64_t data = frames.value_or(0) * channels.size() * bytes_of(format);
    const std::uint64_t riff = 4 + 8 + sizes_bytes + described.size() + 8 + data + data % 2;

    const bool large = riff >= no_size;
    const bool sized = frames && !large;
    const std::string sizes =
        large ? chunk("ds64", little_endian(riff, 8) + little_endian(data, 8) +
                                  little_endian(*frames, 8) + little_endian(0, 4))
              : chunk("JUNK", std::string(sizes_bytes, '\0'));
    return (large ? "RF64" : "RIFF") + little_endian(sized ? riff : no_size, 4) + "WAVE" + sizes +
           described + "data" + little_endian(sized ? data : no_size, 4);
}

} // namespace encircle
