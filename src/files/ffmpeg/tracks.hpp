// The audio tracks of a container, numbered from 1.
#pragma once

#include "files/ffmpeg/library.hpp"
#include "files/tags.hpp"

#include <vector>

namespace encircle {

using Tracks = std::vector<AVStream*>;

Tracks audio_tracks(const AVFormatContext& container);

/// The track with the number or the language `wanted`, or null. If that is empty: the first that
/// is marked as a default, or else the first.
AVStream* find_track(const Tracks& tracks, const std::string& wanted);

/// A line for each, after a line break. `chosen` is marked.
std::string list_tracks(const Tracks& tracks, const AVStream* chosen);

Tags tags_of(const AVFormatContext& container, const AVStream& track);

} // namespace encircle
