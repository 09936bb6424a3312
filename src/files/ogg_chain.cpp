#include "files/ogg_chain.hpp"

#include <cstdio>

namespace encircle {

std::size_t OggChain::read(std::span<char> bytes) {
    if (page_.empty() && !has_link_ended_)
        take_page();
    const std::size_t count = has_link_ended_ ? 0 : page_.copy(bytes.data(), bytes.size());
    page_.erase(0, count);
    return count;
}

bool OggChain::next_link() {
    while (!has_link_ended_)
        take_page();
    has_link_ended_ = page_.empty();
    return !has_link_ended_;
}

// RFC 3533, section 4: the first pages of all the streams of a link come before any other page.
void OggChain::take_page() {
    page_.clear();
    ogg_page page{};
    for (int found = 0; (found = ogg_sync_pageout(&sync_, &page)) != 1;) {
        if (found < 0) {
            is_damaged_ |= open_streams_ > 0; // Some programs append a tag after the last page.
            continue;
        }
        char* room = ogg_sync_buffer(&sync_, BUFSIZ);
        if (room == nullptr)
            throw std::bad_alloc();
        const std::size_t count = file_.read({room, BUFSIZ});
        if (count == 0) {
            has_link_ended_ = true;
            is_cut_short_ |= open_streams_ > 0;
            return;
        }
        ogg_sync_wrote(&sync_, static_cast<long>(count));
    }
    const bool is_first = ogg_page_bos(&page) != 0;
    if (is_first && is_past_first_pages_) {
        has_link_ended_ = true;
        is_cut_short_ |= std::exchange(open_streams_, 0) > 0;
    }
    if (!is_first)
        last_granule_ = ogg_page_granulepos(&page);
    is_past_first_pages_ = !is_first;
    open_streams_ += (is_first ? 1 : 0) - (ogg_page_eos(&page) != 0 ? 1 : 0);
    page_.assign(page.header, page.header + page.header_len);
    page_.append(page.body, page.body + page.body_len);
}

} // namespace encircle
