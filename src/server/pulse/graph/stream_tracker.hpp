#pragma once

#include "server/pulse/graph/state.hpp"

#include <chrono>
#include <map>

namespace encircle {

/// PulseAudio says where a stream is, but not why, and not whether its default was chosen. This
/// works both out from one state and the next. It sends nothing.
class StreamTracker {
public:
    using Time = std::chrono::steady_clock::time_point;

    ServerView view_of(const PulseState& state, Time now);

    /// We have moved a stream to this sink. `claims` is false if that lets it go.
    void note_move(std::uint32_t stream, const std::string& sink, bool claims);
    void note_refusal(std::uint32_t stream) { streams_[stream].immovable = true; }

    /// Where it was last seen or put.
    const std::string& sink_of(std::uint32_t stream) const { return streams_.at(stream).sink; }
    bool may_move(std::uint32_t stream) const {
        return streams_.contains(stream) && !streams_.at(stream).immovable &&
               !streams_.at(stream).moved_by_hand;
    }
    bool is_claimed(std::uint32_t stream) const {
        return streams_.contains(stream) && streams_.at(stream).claimed;
    }

    /// The server stores each move for the application's later streams. These are the entries that
    /// our moves have changed, as they were before. With `all`, so is any that names a sink of
    /// ours.
    std::vector<StoredStream> entries_to_restore(const PulseState& state, bool all);

private:
    struct Known {
        std::string sink; ///< The real one, where it was last seen or put
        std::string bound_for = {}, stored_as = {};
        bool claimed = false, moved_by_hand = false, immovable = false;
    };

    void follow_default(const PulseState& state, Time now);
    const Known& follow_stream(const PulseState& state, const PulseInput& input, Time now);

    std::map<std::uint32_t, Known> streams_;
    std::map<std::string, std::string> stored_devices_;
    std::string last_default_, chosen_default_;
    Time default_changed_at_;
    std::map<std::string, Volume> volumes_;
};

} // namespace encircle
