#include "base/error.hpp"
#include "files/ffmpeg/demuxer.hpp"
#include "files/ffmpeg/frame_converter.hpp"
#include "files/ffmpeg/module.hpp"
#include "files/ffmpeg/tracks.hpp"
#include "files/sample_rate.hpp"

#include <cmath>

namespace encircle {
namespace {

/// A stated length may include the encoder's delay and padding. AAC's are the longest: Apple's
/// delay of 2112 frames, and up to a block of 2048.
constexpr std::size_t most_padding_frames = 2112 + 2048;

/// An MP3 may have tags and other bytes between its frames, which start with 11 set bits.
bool is_between_mp3_frames(const AVCodecContext& codec, const AVPacket& packet) {
    return codec.codec_id == AV_CODEC_ID_MP3 &&
           (packet.size < 2 || packet.data[0] != 0xFF || packet.data[1] < 0xE0);
}

/// The side data counts the frames to drop in 32 bits each: at the start, and then at the end.
void keep_padding(AVPacket& packet) {
    std::size_t size = 0;
    std::uint8_t* counts = av_packet_get_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, &size);
    if (counts != nullptr && size >= 8)
        std::fill_n(counts + 4, 4, 0);
}

class FfmpegDecoder final : public Decoder {
public:
    FfmpegDecoder(const InputFile& input, std::string track)
        : input_(input), wanted_track_(std::move(track)) {
        if (input.peek(4) == "OggS")
            open_chain();
        open_track();
        if (const Tracks tracks = audio_tracks(demuxer_->container());
            tracks.size() > 1 && wanted_track_.empty())
            warnings_.push_back("has several audio tracks; --track chooses another than the "
                                "marked one:" +
                                list_tracks(tracks, track_));
        facts_.tags = tags_of(demuxer_->container(), *track_);
        if (!chain_)
            note_duration();

        // Headers can be wrong about the rate and the channels, as for HE-AAC; frames cannot.
        while (!converter_ && !has_ended_)
            advance();
        if (!converter_)
            take_format_of_empty_track();
        if (estimated_seconds_ > 0)
            facts_.length = static_cast<std::uint64_t>(
                std::min(estimated_seconds_ * facts_.rate, static_cast<double>(INT64_MAX)));
    }

    std::size_t read(float* samples, std::size_t most) override {
        const std::size_t count = facts_.channel_count;
        // What may prove to be padding is held back until the end is known.
        while (!has_ended_ && ready_frames() < most + most_padding_frames) {
            ready_.erase(ready_.begin(), ready_.begin() + static_cast<long>(taken_));
            taken_ = 0;
            advance();
        }
        const std::size_t frames = std::min(most, ready_frames());
        std::copy_n(ready_.data() + taken_, frames * count, samples);
        taken_ += frames * count;
        frames_read_ += frames;
        return frames;
    }

    std::optional<std::string> shortfall(double seconds) const override {
        // Time stamps count too, since a whole track may have gaps.
        const double slack = static_cast<double>(most_padding_frames) / facts_.rate;
        if (std::max(seconds, stamped_seconds_) + slack < stated_seconds_)
            return ends_early(seconds, stated_seconds_);
        if (chain_ && chain_->is_damaged())
            return is_damaged(seconds, "a page fails its checksum");
        if (chain_ && chain_->is_cut_short())
            return should_go_on(seconds);
        return fault_ ? std::optional(is_damaged(fault_seconds_, *fault_)) : std::nullopt;
    }

private:
    std::size_t ready_frames() const {
        return converter_ ? (ready_.size() - taken_) / facts_.channel_count : 0;
    }
    double decoded_seconds() const {
        return converter_ ? static_cast<double>(frames_read_ + ready_frames()) / facts_.rate : 0;
    }

    void note_fault(const std::string& cause) {
        if (!fault_) {
            fault_ = cause;
            fault_seconds_ = decoded_seconds();
        }
    }

    // Links are read as pipes are, so the length for a progress bar needs a look of its own.
    void open_chain() {
        if (input_.is_seekable()) {
            const Demuxer whole(input_, nullptr);
            estimated_seconds_ = static_cast<double>(whole.container().duration) / AV_TIME_BASE;
            input_.seek(0);
        }
        chain_ = std::make_unique<OggChain>(input_);
    }

    void open_track() {
        demuxer_ = std::make_unique<Demuxer>(input_, chain_.get());
        const AVFormatContext& container = demuxer_->container();
        const Tracks tracks = audio_tracks(container);
        if (tracks.empty())
            throw Error("{}: cannot be read as audio: it has no audio track", input_.name());
        track_ = find_track(tracks, wanted_track_);
        if (track_ == nullptr)
            throw Error("{}: has no audio track \"{}\"; its tracks are:{}", input_.name(),
                        wanted_track_, list_tracks(tracks, nullptr));
        for (AVStream* stream : std::span(container.streams, container.nb_streams))
            if (stream != track_)
                stream->discard = AVDISCARD_ALL;
        open_codec();
    }

    void open_codec() {
        const AVCodecID id = track_->codecpar->codec_id;
        const AVCodec* kind = avcodec_find_decoder(id);
        codec_.reset(allocated(avcodec_alloc_context3(kind)));
        int status = kind != nullptr ? avcodec_parameters_to_context(codec_.get(), track_->codecpar)
                                     : AVERROR_DECODER_NOT_FOUND;
        codec_->pkt_timebase = track_->time_base;
        // Some MP3 encoders wrote wrong checksums for right sound.
        codec_->err_recognition = id == AV_CODEC_ID_MP3    ? 0
                                  : id == AV_CODEC_ID_FLAC ? AV_EF_CRCCHECK | AV_EF_EXPLODE
                                                           : AV_EF_CRCCHECK;
        if (status >= 0)
            status = avcodec_open2(codec_.get(), kind, nullptr);
        if (status < 0)
            throw Error("{}: cannot be read as audio: its codec is {}: {}", input_.name(),
                        avcodec_get_name(id), ffmpeg_message(status));
    }

    void note_duration() {
        const AVFormatContext& container = demuxer_->container();
        estimated_seconds_ = static_cast<double>(container.duration) / AV_TIME_BASE;
        // In these the header gives the track's own length, and not that of the whole film.
        const bool is_stated = av_match_list(container.iformat->name,
                                             "mov,mp3,flac,ape,wv,tta,tak,wav,aiff", ',') != 0 &&
                               container.duration_estimation_method == AVFMT_DURATION_FROM_STREAM;
        if (is_stated && track_->duration > 0)
            stated_seconds_ = estimated_seconds_ = seconds_of(track_->duration);
    }

    double seconds_of(std::int64_t stamp) const {
        return static_cast<double>(stamp) * av_q2d(track_->time_base);
    }

    void advance() {
        AVPacket* packet = demuxer_->next_packet(*track_);
        if (packet != nullptr && packet->size == 0)
            return; // The decoder would take it for the end.
        if (packet != nullptr && packet->pts != AV_NOPTS_VALUE)
            stamped_seconds_ =
                seconds_of(packet->pts) + seconds_of(packet->duration) -
                (track_->start_time != AV_NOPTS_VALUE ? seconds_of(track_->start_time) : 0);
        if (packet != nullptr && is_vorbis_link())
            keep_padding(*packet);
        decode(packet);
        if (packet != nullptr)
            return;
        if (const auto& fault = demuxer_->fault())
            note_fault(*fault);
        drop_padding();
        has_ended_ = !chain_ || !chain_->next_link() || !open_next_link();
    }

    bool open_next_link() {
        link_start_seconds_ = decoded_seconds();
        try {
            open_track();
            return true;
        } catch (const Error&) {
            note_fault("the next link of its chain cannot be read");
            return false;
        }
    }

    /// Null drains the decoder.
    void decode(const AVPacket* packet) {
        int status = avcodec_send_packet(codec_.get(), packet);
        while (status >= 0 && (status = avcodec_receive_frame(codec_.get(), frame_.get())) >= 0)
            take_frame();
        if (status == AVERROR(EAGAIN) || status == AVERROR_EOF)
            return;
        const std::string cause = ffmpeg_message(status);
        // A recording of a broadcast starts in the middle of a frame.
        if (packet != nullptr && (!converter_ || is_between_mp3_frames(*codec_, *packet)))
            skipped_ = cause;
        else
            note_fault(cause);
    }

    void take_frame() {
        if (!converter_) {
            take_format(frame_->sample_rate, frame_->ch_layout);
            converter_ = std::make_unique<FrameConverter>(*frame_);
        }
        if (skipped_ && !std::exchange(has_told_of_skip_, true))
            warnings_.push_back(
                fmt::format("skipped bytes that are not sound at {:.2f} s", decoded_seconds()));
        if (const Channels now = channels_of(frame_->ch_layout);
            now != facts_.channels && !std::exchange(has_told_of_mix_, true))
            warnings_.push_back(fmt::format("its channels change to {} at {:.2f} s, and are mixed "
                                            "to the {} with which it starts",
                                            names_of(now), decoded_seconds(),
                                            names_of(facts_.channels)));
        // Conversion from a tiny rate would take any amount of memory.
        checked_rate(input_.name(), frame_->sample_rate);
        if (!converter_->append(*frame_, ready_))
            throw Error("{}: cannot be read as audio: its samples at {:.2f} s cannot be converted",
                        input_.name(), decoded_seconds());
        if (frame_->decode_error_flags != 0)
            note_fault("a frame cannot be decoded");
    }

    void take_format(int rate, const AVChannelLayout& layout) {
        checked_rate(input_.name(), rate);
        facts_.rate = rate;
        facts_.channel_count = static_cast<std::size_t>(layout.nb_channels);
        facts_.channels = channels_of(layout);
    }

    void take_format_of_empty_track() {
        const auto cause = fault_ ? fault_ : skipped_;
        if (cause || codec_->sample_rate <= 0 || codec_->ch_layout.nb_channels <= 0)
            throw Error("{}: cannot be read as audio: {}{}", input_.name(),
                        cause.value_or("it holds no sound"),
                        input_.is_seekable() ? ""
                                             : "\nAn MP4 or M4A with its index at the end cannot "
                                               "come through a pipe; name the file");
        take_format(codec_->sample_rate, codec_->ch_layout);
    }

    // FFmpeg trims too much from Vorbis that fits on one page, and nothing from AAC in an MP4.
    bool is_vorbis_link() const {
        return chain_ && codec_->codec_id == AV_CODEC_ID_VORBIS &&
               demuxer_->container().nb_streams == 1;
    }

    void drop_padding() {
        if (!converter_)
            return;
        converter_->finish(ready_);
        const double end = is_vorbis_link()
                               ? link_start_seconds_ + seconds_of(chain_->last_granule())
                           : codec_->codec_id == AV_CODEC_ID_AAC ? stated_seconds_
                                                                 : 0;
        const double excess = std::round((decoded_seconds() - end) * facts_.rate);
        if (end > 0 && excess > 0 &&
            excess <= static_cast<double>(std::min(most_padding_frames, ready_frames())))
            ready_.resize(ready_.size() - static_cast<std::size_t>(excess) * facts_.channel_count);
    }

    const InputFile& input_;
    std::string wanted_track_;
    std::unique_ptr<OggChain> chain_;
    std::unique_ptr<Demuxer> demuxer_;
    AVStream* track_ = nullptr;
    AvHandle<AVCodecContext, avcodec_free_context> codec_;
    AvFrame frame_{allocated(av_frame_alloc())};
    std::unique_ptr<FrameConverter> converter_; ///< From the first frame on

    std::vector<float> ready_; ///< Decoded; the first `taken_` samples have been read.
    std::size_t taken_ = 0;
    std::uint64_t frames_read_ = 0;
    bool has_ended_ = false;

    double link_start_seconds_ = 0;
    double estimated_seconds_ = 0;
    double stated_seconds_ = 0;  ///< Zero unless the header is to be trusted
    double stamped_seconds_ = 0; ///< Where the latest packet ends
    std::optional<std::string> fault_;
    double fault_seconds_ = 0;
    std::optional<std::string> skipped_; ///< Why bytes were passed over
    bool has_told_of_skip_ = false;
    bool has_told_of_mix_ = false;
};

} // namespace
} // namespace encircle

encircle::Decoder* encircle_open_with_ffmpeg(const encircle::InputFile& input,
                                             const std::string& track) {
    return new encircle::FfmpegDecoder(input, track);
}
