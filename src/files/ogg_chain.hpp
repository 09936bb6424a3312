#pragma once

#include "files/input_file.hpp"

#include <ogg/ogg.h>

namespace encircle {

/// Hands out an Ogg file link by link. Each link of a chain is a file of its own, with its own
/// codec, rate, channels and padding, and neither FFmpeg nor libsndfile treats it so.
class OggChain {
public:
    explicit OggChain(const InputFile& file) : file_(file) { ogg_sync_init(&sync_); }
    OggChain(const OggChain&) = delete;
    OggChain& operator=(const OggChain&) = delete;
    ~OggChain() { ogg_sync_clear(&sync_); }

    /// Zero at the end of the link.
    std::size_t read(std::span<char> bytes);

    /// Skips the rest of this link. False if it was the last.
    bool next_link();

    /// The granule position at which this link ends, once its last page has been read.
    std::int64_t last_granule() const { return last_granule_; }

    /// Whether a link so far has lacked its last page. An Ogg file states no length.
    bool is_cut_short() const { return is_cut_short_; }

    /// Whether bytes within a link have failed their checksum.
    bool is_damaged() const { return is_damaged_; }

private:
    void take_page();

    const InputFile& file_;
    ogg_sync_state sync_{};
    std::string page_; ///< What is left to hand out of it
    std::int64_t last_granule_ = 0;
    int open_streams_ = 0;
    bool is_past_first_pages_ = false;
    bool has_link_ended_ = false;
    bool is_cut_short_ = false;
    bool is_damaged_ = false;
};

} // namespace encircle
