#pragma once

#include "dsp/simd/planes.hpp"
#include "files/decoder.hpp"
#include "files/input_file.hpp"

namespace encircle {

/// Streams an audio file, or standard input for "-", as planar floats.
class AudioReader {
public:
    /// `track` is the number of an audio track, from 1, or its language. Without one, the file's
    /// default track is read.
    explicit AudioReader(const std::string& path, const std::string& track = "");
    AudioReader(const AudioReader&) = delete;
    AudioReader& operator=(const AudioReader&) = delete;

    const std::string& name() const { return input_.name(); }
    int rate() const { return decoder_->facts().rate; }
    const Channels& channels() const { return decoder_->facts().channels; }
    const Tags& tags() const { return decoder_->facts().tags; }

    /// Empty for a stream that does not say. It may be an estimate.
    std::optional<std::uint64_t> length() const { return decoder_->facts().length; }

    /// Fewer frames than `most` mean the end.
    std::size_t read(Outputs planes, std::size_t most);

    /// After the end: a message, if the file stops short.
    std::optional<std::string> truncation() const;

    /// After the end: messages on what was chosen, converted or skipped.
    std::vector<std::string> warnings() const;

    /// Throws an Error if `path` is the file being read, by whatever name. "-" is standard output.
    void refuse_as_output(const std::string& path) const;

private:
    InputFile input_;
    std::unique_ptr<Decoder> decoder_;
    std::uint64_t position_ = 0;
    std::vector<float> interleaved_;
};

} // namespace encircle
