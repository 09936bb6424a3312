#pragma once

#include "dsp/simd/planes.hpp"
#include "files/sound_file.hpp"

namespace encircle {

/// Streams an audio file, or standard input for "-", as planar floats.
class AudioReader {
public:
    explicit AudioReader(const std::string& path);

    const std::string& name() const { return name_; }
    int rate() const { return info_.samplerate; }
    const Channels& channels() const { return channels_; }

    /// Empty for a stream that does not say.
    std::optional<std::uint64_t> length() const { return length_; }

    /// Fewer frames than `most` mean the end.
    std::size_t read(Outputs planes, std::size_t most);

    /// After the end: a message, if the file stops short.
    std::optional<std::string> truncation() const;

    /// Throws an Error if `path` is the file being read, by whatever name. "-" is standard output.
    void refuse_as_output(const std::string& path) const;

private:
    [[noreturn]] void refuse() const;
    Channels find_channels() const;
    void read_to_the_end();
    std::string log() const;
    std::optional<std::string> shortfall() const;

    std::string name_;
    Descriptor descriptor_;
    SF_INFO info_{};
    SoundFile file_;
    Channels channels_;
    std::optional<std::uint64_t> length_;
    std::uint64_t position_ = 0;
    std::optional<std::string> fault_;
    std::vector<float> interleaved_;
};

} // namespace encircle
