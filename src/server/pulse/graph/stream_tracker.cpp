#include "server/pulse/graph/stream_tracker.hpp"

#include "policy/moves.hpp"

#include <utility>

namespace encircle {
namespace {

std::string stored_device_of(const PulseState& state, const PulseInput& input) {
    const auto entry = std::ranges::find(state.stored, input.stored_as, &StoredStream::name);
    return entry != state.stored.end() ? entry->device : "";
}

/// Where a stream that the server has placed would go on playing.
std::string destination_of(const PulseState& state, const PulseInput& input) {
    const std::string sink = state.sink_of(input);
    if (sink == state.default_sink && (is_own_node(sink) || stored_device_of(state, input) != sink))
        return "";
    const std::string name = public_name_of(sink);
    return is_standard_sink(name) || is_engine_sink(name) ? standard_sink_for(input.channels)
                                                          : name;
}

void add_sinks(const PulseState& state, ServerView& view) {
    for (const auto& sink : state.sinks) {
        if (is_own_node(sink.device.name) ||
            sink.device.name == "auto_null") // The server's placeholder when it has no device
            continue;
        view.devices.push_back(sink.device);
        view.volumes[sink.device.name] = sink.loudest();
        if (sink.takes_ac3())
            view.ac3_devices.insert(sink.device.name);
        if (state.is_passing_through(sink))
            view.passthrough_devices.insert(sink.device.name);
        FilterSink filter{sink.device.name, {}};
        for (const auto& input : state.inputs)
            if (input.module == sink.module && !input.has_client)
                filter.feeds.push_back(public_name_of(state.sink_of(input)));
        if (!filter.feeds.empty())
            view.filters.push_back(std::move(filter));
    }
    for (const auto& [index, card] : state.cards) {
        view.cards.push_back(card);
        for (const auto& sink : state.sinks)
            if (sink.card == index && !is_own_node(sink.device.name))
                view.cards.back().sinks.push_back(sink.device.name);
    }
}

} // namespace

// If the previous default has gone, the server has fallen back on the new one, and nobody chose it.
void StreamTracker::follow_default(const PulseState& state, Time now) {
    if (state.default_sink == last_default_)
        return;
    const bool was_chosen = last_default_.empty() || state.find_sink(last_default_) != nullptr ||
                            is_own_node(state.default_sink);
    chosen_default_ = was_chosen ? state.default_sink : "";
    if (!std::exchange(last_default_, state.default_sink).empty())
        default_changed_at_ = now;
}

const StreamTracker::Known& StreamTracker::follow_stream(const PulseState& state,
                                                         const PulseInput& input, Time now) {
    const std::string sink = state.sink_of(input);
    const auto [entry, is_new] = streams_.try_emplace(input.index);
    Known& known = entry->second;
    known.stored_as = input.stored_as;
    if (sink.empty() || sink == known.sink)
        return known;

    const StreamMove move{.at = now,
                          .default_changed = default_changed_at_,
                          .was_moved_by_hand = known.moved_by_hand,
                          .has_played = !is_new,
                          .old_sink_is_gone = state.find_sink(known.sink) == nullptr,
                          .to_default = sink == state.default_sink,
                          .default_is_saved = stored_device_of(state, input) == sink};
    known.moved_by_hand = classify_move(move).moved_by_hand;
    known.bound_for = known.moved_by_hand ? public_name_of(sink) : destination_of(state, input);
    known.claimed = false;
    known.sink = sink;
    return known;
}

ServerView StreamTracker::view_of(const PulseState& state, Time now) {
    follow_default(state, now);
    const auto name_of_default = [](const std::string& sink) {
        return is_own_node(sink) && !is_own_sink(sink) ? stereo_sink_name : sink;
    };
    ServerView view{.chosen_default = name_of_default(chosen_default_),
                    .current_default = name_of_default(state.default_sink),
                    .pauses_for_calls = state.pauses_for_calls,
                    .monitor_recorders = state.monitor_recorders};
    add_sinks(state, view);
    // The server shows 100% during passthrough, and then goes back to the level from before.
    for (const auto& name : view.passthrough_devices)
        if (volumes_.contains(name))
            view.volumes[name].level = volumes_[name].level;
    volumes_ = view.volumes;

    std::erase_if(streams_, [&](const auto& entry) {
        return std::ranges::count(state.inputs, entry.first, &PulseInput::index) == 0;
    });
    for (const auto& input : state.inputs) {
        const auto filter = std::ranges::find(state.sinks, input.module, &PulseSink::module);
        const std::string filter_name = filter != state.sinks.end() ? filter->device.name : "";
        if (input.is_ours || is_own_node(filter_name))
            continue;
        const Known& known = follow_stream(state, input, now);
        using enum PlayingStream::Kind;
        // A filter shares its master's volume, so on our sink it would be deaf to the volume keys.
        const bool is_fixed = known.immovable || !input.has_client;
        view.streams.push_back(
            {.id = input.index,
             .serial = input.index,
             .application = input.application,
             .program = input.program,
             .channels = input.channels,
             .kind = input.is_encoded ? encoded
                     : is_fixed       ? immovable
                                      : ordinary,
             .role = input.role,
             .records = std::ranges::count(state.listening_processes, input.process) > 0,
             .from_filter = !input.has_client,
             .filter = filter_name,
             .sink = public_name_of(known.sink),
             .bound_for = state.find_sink(known.bound_for) != nullptr ? known.bound_for : "",
             .moved_by_hand = known.moved_by_hand});
    }
    return view;
}

void StreamTracker::note_move(std::uint32_t stream, const std::string& sink, bool claims) {
    streams_[stream].sink = sink;
    streams_[stream].claimed = claims;
}

std::vector<StoredStream> StreamTracker::entries_to_restore(const PulseState& state, bool all) {
    std::vector<StoredStream> entries;
    for (StoredStream entry : state.stored) {
        const bool is_our_move = std::ranges::any_of(streams_, [&](const auto& stream) {
            return stream.second.claimed && stream.second.stored_as == entry.name &&
                   stream.second.sink == entry.device;
        });
        std::string& before = stored_devices_[entry.name];
        if (!is_our_move && !(is_own_node(entry.device) && (all || !is_own_sink(entry.device)))) {
            before = entry.device;
        } else if (entry.device != before) {
            entry.device = before;
            entries.push_back(std::move(entry));
        }
    }
    return entries;
}

} // namespace encircle
