#include "files/bitstream.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

namespace encircle {
namespace {

/// As the left and the right sample of one frame
using SyncWord = std::array<std::uint16_t, 2>;
constexpr std::array<SyncWord, 3> sync_words{{
    {0x1FFF, 0xE800}, // DTS in 14 bits
    {0x7FFE, 0x8001}, // DTS in 16 bits
    {0xF872, 0x4E1F}, // IEC 61937, which carries AC-3
}};

std::string little_endian_bytes(const SyncWord& word) {
    std::string bytes;
    for (const std::uint16_t half : word)
        bytes += {static_cast<char>(half & 0xFF), static_cast<char>(half >> 8)};
    return bytes;
}

float as_sample(std::uint16_t half) {
    return static_cast<float>(static_cast<std::int16_t>(half)) / 0x8000;
}

} // namespace

bool repeats_a_sync_word(std::string_view bytes) {
    return std::ranges::any_of(sync_words, [&](const SyncWord& word) {
        const std::string mark = little_endian_bytes(word);
        return bytes.find(mark) != bytes.rfind(mark);
    });
}

bool has_sync_word(std::span<const float> samples) {
    for (std::size_t left = 0; left + 1 < samples.size(); left += 2)
        for (const SyncWord& word : sync_words)
            if (samples[left] == as_sample(word[0]) && samples[left + 1] == as_sample(word[1]))
                return true;
    return false;
}

} // namespace encircle
