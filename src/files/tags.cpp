#include "files/tags.hpp"

#include "base/text_file.hpp"

namespace encircle {

void set_tag(Tags& tags, const TagNames& tag, const char* text) {
    if (text == nullptr)
        return;
    std::string value = decode_text(text);
    if (value.size() > max_tag_bytes) {
        std::size_t end = max_tag_bytes;
        while (end > 0 && (value[end] & 0xC0) == 0x80) // Within a character
            --end;
        value.resize(end);
    }
    if (!value.empty())
        tags[tag.name] = value;
}

} // namespace encircle
