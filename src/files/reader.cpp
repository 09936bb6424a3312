#include "files/reader.hpp"

#include "base/error.hpp"
#include "files/decoder_choice.hpp"
#include "files/interleaving.hpp"

namespace encircle {

AudioReader::AudioReader(const std::string& path, const std::string& track)
    : input_(path), decoder_(open_decoder(input_, track)) {
    if (channels().empty())
        throw Error("{}: has {} channels and does not say which loudspeaker each is for; save it "
                    "as WAV with a channel mask",
                    name(), decoder_->facts().channel_count);
}

std::size_t AudioReader::read(Outputs planes, std::size_t most) {
    const std::size_t count = channels().size();
    interleaved_.resize(most * count);
    const std::size_t frames = decoder_->read(interleaved_.data(), most);
    deinterleave(interleaved_.data(), {planes, count}, frames);
    position_ += frames;
    return frames;
}

std::optional<std::string> AudioReader::truncation() const {
    const auto cause = decoder_->shortfall(static_cast<double>(position_) / rate());
    return cause ? std::optional(name() + ": is truncated: " + *cause) : std::nullopt;
}

std::vector<std::string> AudioReader::warnings() const {
    std::vector<std::string> messages;
    for (const auto& warning : decoder_->warnings())
        messages.push_back(name() + ": " + warning);
    return messages;
}

void AudioReader::refuse_as_output(const std::string& path) const {
    if (input_.is_at(path))
        throw Error("{}: is both the input and the output; give the output another name", name());
}

} // namespace encircle
