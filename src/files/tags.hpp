#pragma once

#include <sndfile.h>

#include <array>
#include <map>
#include <string>
#include <string_view>

namespace encircle {

/// What each kind of file calls one tag. Null or zero where it has no such tag.
struct TagNames {
    const char* name;   ///< FFmpeg's, and the key in `Tags`
    const char* vorbis; ///< The field of a Vorbis comment, which FLAC uses too
    const char* riff;   ///< The chunk in a WAV file's INFO list
    int sndfile;
};

/// Those that describe the work. Others, such as ReplayGain, are untrue after rendering.
inline constexpr std::array<TagNames, 11> carried_tags{{
    {"title", "TITLE", "INAM", SF_STR_TITLE},
    {"artist", "ARTIST", "IART", SF_STR_ARTIST},
    {"album", "ALBUM", "IPRD", SF_STR_ALBUM},
    {"track", "TRACKNUMBER", "ITRK", SF_STR_TRACKNUMBER},
    {"date", "DATE", "ICRD", SF_STR_DATE},
    {"genre", "GENRE", "IGNR", SF_STR_GENRE},
    {"comment", "COMMENT", "ICMT", SF_STR_COMMENT},
    {"copyright", "COPYRIGHT", "ICOP", SF_STR_COPYRIGHT},
    {"album_artist", "ALBUMARTIST", nullptr, 0},
    {"disc", "DISCNUMBER", nullptr, 0},
    {"composer", "COMPOSER", nullptr, 0},
}};

/// libsndfile gives up on an INFO list at a text that does not fit its 2048 bytes.
constexpr std::size_t max_tag_bytes = 2000;

using Tags = std::map<std::string, std::string>;

/// Keeps `text` as UTF-8 of at most `max_tag_bytes`, unless it is null or empty.
void set_tag(Tags& tags, const TagNames& tag, const char* text);

} // namespace encircle
