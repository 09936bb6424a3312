#include "files/flac_comments.hpp"

#include "files/channel_mask.hpp"

#include <FLAC/metadata.h>

#include <cstring>

namespace encircle {
namespace {

FLAC__IOCallbacks flac_reading() {
    static constexpr auto stream = [](FLAC__IOHandle handle) { return static_cast<FILE*>(handle); };
    return {.read = [](void* bytes, std::size_t size, std::size_t count,
                       FLAC__IOHandle handle) { return fread(bytes, size, count, stream(handle)); },
            .seek = [](FLAC__IOHandle handle, FLAC__int64 offset,
                       int whence) { return fseeko(stream(handle), offset, whence); },
            .tell = [](FLAC__IOHandle handle) -> FLAC__int64 { return ftello(stream(handle)); }};
}

/// Null if there is no such field.
const char* flac_comment(const FLAC__StreamMetadata& block, const char* field) {
    const int index = FLAC__metadata_object_vorbiscomment_find_entry_from(&block, 0, field);
    if (index < 0)
        return nullptr;
    const auto* entry = block.data.vorbis_comment.comments[index].entry;
    return reinterpret_cast<const char*>(entry) + std::strlen(field) + 1;
}

void take_flac_comments(const FLAC__StreamMetadata& block, SoundFacts& facts) {
    for (const auto& tag : carried_tags)
        set_tag(facts.tags, tag, flac_comment(block, tag.vorbis));
    const char* text = flac_comment(block, flac_mask_field);
    const auto mask = static_cast<std::uint32_t>(text ? std::strtoul(text, nullptr, 16) : 0);
    if (mask == 0 || facts.channel_count == 1)
        return;
    // As in WAV, spare bits mean nothing, and channels without a bit have no loudspeaker.
    facts.channels = channels_of_mask(mask);
    facts.channels.resize(facts.channels.size() < facts.channel_count ? 0 : facts.channel_count);
}

int close_stream(FILE* stream) {
    return fclose(stream);
}

} // namespace

void read_flac_comments(const InputFile& file, SoundFacts& facts) {
    const std::int64_t position = file.position();
    {
        const Handle<FILE, close_stream> stream(fdopen(dup(file.descriptor()), "rb"));
        const Handle<FLAC__Metadata_Chain, FLAC__metadata_chain_delete> chain(
            FLAC__metadata_chain_new());
        const Handle<FLAC__Metadata_Iterator, FLAC__metadata_iterator_delete> blocks(
            FLAC__metadata_iterator_new());
        if (!stream || !chain || !blocks)
            throw std::bad_alloc();
        if (!FLAC__metadata_chain_read_with_callbacks(chain.get(), stream.get(), flac_reading())) {
            if (FLAC__metadata_chain_status(chain.get()) ==
                FLAC__METADATA_CHAIN_STATUS_MEMORY_ALLOCATION_ERROR)
                throw std::bad_alloc();
            if (facts.channel_count > 2) // A mask may be among what could not be read.
                facts.channels.clear();
        } else {
            FLAC__metadata_iterator_init(blocks.get(), chain.get());
            do {
                const auto* block = FLAC__metadata_iterator_get_block(blocks.get());
                if (block->type == FLAC__METADATA_TYPE_VORBIS_COMMENT)
                    take_flac_comments(*block, facts);
            } while (FLAC__metadata_iterator_next(blocks.get()));
        }
    }
    file.seek(position);
}

} // namespace encircle
