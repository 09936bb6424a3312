#include "server/pipewire/backend.hpp"

#include "base/error.hpp"
#include "base/loop/inbox.hpp"
#include "base/paths.hpp"
#include "server/pipewire/graph/graph.hpp"
#include "server/pipewire/graph/hook_orders.hpp"
#include "server/pipewire/graph/saved_devices.hpp"
#include "server/pipewire/graph/view.hpp"
#include "server/pipewire/sinks/ac3_output.hpp"
#include "server/pipewire/sinks/link_repair.hpp"
#include "server/pipewire/sinks/sink.hpp"

#include <list>
#include <set>

namespace encircle {
namespace {

/// For WirePlumber to store a sink's last volume, and to see that it is suspended.
constexpr std::chrono::milliseconds shutdown_delay(300);

constexpr std::chrono::seconds saved_devices_interval(1);

class PipeWireBackend final : public Backend {
public:
    PipeWireBackend(std::shared_ptr<Client> client, Listener listener)
        : client_(std::move(client)), core_(client_->connect()), graph_core_(client_->connect()),
          listener_(std::move(listener)), events_(loop(), listener_),
          update_(loop(), [this] { update(); }),
          stream_update_(loop(), [this] { update_streams(); }),
          shutdown_(loop(), [this] { listener_(ServerClosed{}); }),
          removal_(loop(), [this] { finish_removal(); }),
          saved_devices_check_(loop(), [this] { graph_->synchronise(); }) {
        const auto lost = [this] { events_.post(ServerClosed{}); };
        if (core_ && graph_core_)
            graph_.emplace(loop(), graph_core_.get(),
                           Graph::Events{[this] { update_.request(); },
                                         [this] { stream_update_.request(); }, lost,
                                         [this, lost](const std::string& name) {
                                             const Sink* sink = find_sink(name);
                                             if (sink != nullptr && !sink->is_leaving())
                                                 lost();
                                         }});
        if (graph_)
            link_repair_.emplace(loop(), *graph_, core_.get());
        else
            lost();
    }

    void send(ServerCommand command) override {
        try {
            std::visit([this](const auto& held) { run(held); }, command);
        } catch (const std::exception& error) {
            if (const auto report = failure_report(command, message_of(error)))
                events_.post(*report);
        }
    }

private:
    EventLoop& loop() const { return client_->loop(); }
    const GraphState& state() const { return graph_->state(); }

    Sink* find_sink(const std::string& name) {
        const auto found = std::ranges::find(sinks_, name, &Sink::name);
        return found != sinks_.end() ? &*found : nullptr;
    }

    // Views are not queued, since WirePlumber does not wait for our answer to them.
    void update() {
        if (closing_)
            return switch_upmixing();
        if (!std::exchange(connected_, true))
            listener_(ServerConnected{"PipeWire " + graph_->version()});
        ServerView view = graph_view();
        for (const Sink& sink : sinks_) {
            view.own_sinks.push_back(sink.state());
            view.own_sinks.back().device = is_ready(sink) ? device_ : "";
        }
        listener_(view);
    }

    void update_streams() {
        if (connected_ && !closing_)
            listener_(StreamsChanged{graph_view().streams});
    }

    ServerView graph_view() {
        ServerView view = view_of(state());
        if (view.interception == Interception::hook)
            return view;
        if (saved_devices_.update(state(), loop().now()))
            saved_devices_check_.start(saved_devices_interval);
        for (PlayingStream& stream : view.streams)
            stream.has_saved_device = saved_devices_.has(state().nodes.at(stream.id));
        return view;
    }

    /// The device, or the encoder in its place.
    std::optional<std::uint32_t> output_node() const {
        const auto device = state().find_sink(device_);
        return device && ac3_ ? ac3_->node() : device;
    }

    bool is_ready(const Sink& sink) const {
        const auto node = output_node();
        return node && !state().ports_of(*node, true).empty() && sink.path() != nullptr &&
               !state().ports_of(sink.node(), true).empty() && sink.path()->has_ports(state());
    }

    // WirePlumber 0.4 crashes when a sink goes while it is waiting to suspend it.
    void run(const RemoveSink& removal) {
        if (Sink* sink = find_sink(removal.sink)) {
            sink->leave();
            graph_->suspend(sink->name());
            graph_->synchronise();
            removal_.start(shutdown_delay);
        }
    }

    void finish_removal() {
        if (sinks_.remove_if([](Sink& sink) { return sink.has_gone(); }) > 0)
            graph_->synchronise();
        if (std::ranges::any_of(sinks_, &Sink::is_leaving))
            removal_.start(shutdown_delay);
    }

    void run(RequestView /*command*/) { graph_->synchronise(); }

    void run(const AddSink& add) {
        if (find_sink(add.sink.name) != nullptr)
            return;
        const auto report = [this, name = add.sink.name](const EngineReport& news) {
            events_.post(SinkReport{name, news});
        };
        sinks_.emplace_back(
            *client_, core_.get(), sinks_made_++, add,
            Sink::Events{.report = report,
                         .volume_changed = [this] { graph_->synchronise(); },
                         .settings = [this](const Assignments& sent) { events_.post(sent); },
                         .sounding_changed = [this] { link_outputs(); },
                         .node_retired = [this](std::uint32_t id) { graph_->destroy(id); }});
    }

    void run(const SinkCommand& sent) {
        Sink* sink = find_sink(sent.sink);
        if (sink == nullptr)
            throw Error("PipeWire has not made the sink {}", sent.sink);
        const OutputPath* before = sink->path();
        sink->run(sent.command, sent.output);
        if (std::holds_alternative<Commit>(sent.command) &&
            (sink->path() != before || sink->output().device != device_))
            play_to(sink->output());
    }

    void play_to(const Output& output) {
        device_ = output.device;
        primer_.reset();
        if (ac3_ && (!output.encoded || ac3_->device() != device_)) {
            unprimed_ = ac3_->device();
            ac3_.reset();
        }
        if (output.encoded && !ac3_) {
            unprimed_.clear();
            ac3_.emplace(loop(), core_.get(), device_,
                         Ac3Output::Events{
                             [this] { link_outputs(); },
                             [this](const Message& cause) { events_.post(EncodingFailed{cause}); },
                             [this](std::uint32_t id) { graph_->destroy(id); },
                             [this] { graph_->suspend(device_); }});
        }
        graph_->synchronise();
    }

    void run(const AllowAc3& codec) {
        lacks_ac3_ = codec.allowed ? codec.device : "";
        codec.allowed ? graph_->synchronise() : graph_->allow_ac3(codec.device, false);
    }

    // If the codecs of an idle device change, PipeWire 1.4 goes on to offer a format that it no
    // longer has, and WirePlumber then waits for ever on the port for passthrough.
    void allow_ac3_once_unlinked() {
        if (lacks_ac3_.empty() || has_links(lacks_ac3_))
            return;
        graph_->suspend(lacks_ac3_);
        graph_->allow_ac3(std::exchange(lacks_ac3_, ""), true);
    }

    void run(Disconnect /*command*/) {
        play_to({});
        for (Sink& sink : sinks_)
            sink.disconnect();
    }

    // The links come first, so that they are up before the session manager's.
    void run(const Routing& routing) {
        routing_ = routing;
        link_outputs();
        link_repair_->follow(routing);
        switch_upmixing();
        for (const auto& route : routing.routes)
            direct(route);
        if (const auto sink = state().find_sink(stereo_sink_name))
            graph_->order(*sink, "orders", hook_orders(routing.orders));
    }

    void direct(const StreamRoute& route) {
        const auto node = state().nodes.find(route.stream);
        if (node == state().nodes.end())
            return;
        if (state().hook_acts())
            graph_->order(route.stream, "route", hook_route(route));
        // Taking a claim back would erase a device that was saved meanwhile. It lapses with the
        // sink.
        if (route.reason != Reason::stopping || !saved_devices_.has(node->second))
            graph_->claim(route.stream, route.moved && !state().hook_acts() ? route.sink : "");
    }

    void run(const VolumeChange& change) {
        if (Sink* sink = find_sink(change.sink)) {
            sink->set_volume(sink->volume().with(change.volume));
            graph_->synchronise();
        } else {
            graph_->set_volume(change.sink, state().volume_of(change.sink).with(change.volume));
        }
    }

    void run(const SetDefault& choice) { graph_->set_default(choice.sink); }

    // WirePlumber falls back on the most recent choice that exists. If that is our sink, the device
    // has to be chosen once to come before it.
    void run(const ReleaseDefault& release) {
        if (!is_own_sink(state().chosen_default) && !device_.empty())
            graph_->set_default(device_);
        graph_->set_default(release.sink);
    }

    void run(const SetCardProfile& wanted) {
        graph_->set_card_profile(wanted.card, wanted.profile);
    }

    void run(Close /*command*/) {
        closing_ = true;
        if (is_own_sink(state().chosen_default)) // It was taken after the daemon's last view.
            graph_->set_default(device_);
        routing_ = {};
        primer_.reset();
        ac3_.reset();
        for (Sink& sink : sinks_) {
            sink.disconnect_at_once();
            graph_->suspend(sink.name());
        }
        shutdown_.start(shutdown_delay);
    }

    bool is_fed(const Sink& sink) const {
        const auto comes = [&](const StreamRoute& route) {
            return route.sink == sink.name() || route.reason == Reason::not_linked_yet;
        };
        return std::ranges::any_of(routing_.routes, comes) ||
               std::ranges::any_of(state().links,
                                   [&](const auto& link) { return link.second.to == sink.node(); });
    }

    bool has_running_stream(const Sink& sink) const {
        return std::ranges::any_of(state().links, [&](const auto& link) {
            const auto stream = state().nodes.find(link.second.from);
            return link.second.to == sink.node() && stream != state().nodes.end() &&
                   stream->second.is_running;
        });
    }

    void link_outputs() {
        const auto node = output_node();
        bool any_wanted = false;
        bool is_playing = false;
        for (const Sink& sink : sinks_) {
            OutputPath* path = sink.path();
            if (path == nullptr)
                continue;
            is_playing |= path->sounding() || has_running_stream(sink);
            // In the midst of a commit some still have the engine for the output before.
            if (node && sink.output().encoded == ac3_.has_value() && !routing_.release_device &&
                (path->sounding() || is_fed(sink))) {
                path->link(state(), *node, sink.output().remote);
                any_wanted = true;
            } else {
                path->unlink();
                path->flush();
            }
        }
        allow_ac3_once_unlinked();
        if (ac3_)
            ac3_->follow(state(), is_playing, routing_.release_device);
        if (!needs_primer(unprimed_))
            unprimed_.clear();
        const std::string device =
            any_wanted && !ac3_ && needs_primer(device_) ? device_ : unprimed_;
        if (device.empty() || routing_.release_device || (primer_ && primer_->has_failed()))
            primer_.reset();
        if (!device.empty() && !routing_.release_device && !primer_ && !has_links(device)) {
            graph_->suspend(device); // One that still runs can stall when it changes its format.
            primer_ = make_primer(core_.get(), device);
        }
    }

    bool needs_primer(const std::string& name) const {
        const auto device = state().find_sink(name);
        return device && state().nodes.at(*device).is_encoded &&
               state().ports_of(*device, true).empty();
    }

    bool has_links(const std::string& name) const {
        const auto device = state().find_sink(name);
        return std::ranges::any_of(state().links,
                                   [&](const auto& link) { return link.second.to == device; });
    }

    // A film's own upmix would fill the surround sink's spare channels, which we add back in.
    void switch_upmixing() {
        std::erase_if(not_upmixing_,
                      [this](std::uint32_t id) { return !state().nodes.contains(id); });
        for (const auto& [id, node] : state().nodes) {
            const auto route = std::ranges::find(routing_.routes, id, &StreamRoute::stream);
            const bool is_for_surround = route != routing_.routes.end() && is_surround(route->sink);
            if (is_for_surround == not_upmixing_.contains(id) || is_moving(id, is_for_surround))
                continue;
            graph_->allow_upmixing(id, !is_for_surround);
            is_for_surround ? void(not_upmixing_.insert(id)) : void(not_upmixing_.erase(id));
        }
    }

    // A change of its Props would then provoke the fault that `LinkRepair` mends.
    bool is_moving(std::uint32_t stream, bool to_surround) {
        return state().has_smart_filters &&
               std::ranges::none_of(state().links, [&](const auto& link) {
                   const auto sink = state().nodes.find(link.second.to);
                   return link.second.from == stream && sink != state().nodes.end() &&
                          is_surround(sink->second.name()) == to_surround;
               });
    }

    bool is_surround(const std::string& name) {
        const Sink* sink = find_sink(name);
        return sink != nullptr && sink->is_surround();
    }

    std::shared_ptr<Client> client_;

    // The server stops reading a client while that waits for another: us, when we bind metadata or
    // ask a card, and WirePlumber, when it sets up a node of ours. On one connection the two would
    // wait for each other for ever.
    Handle<pw_core, pw_core_disconnect> core_, graph_core_;
    Listener listener_;
    Inbox<ServerEvent> events_;
    Deferred update_, stream_update_;
    Timer shutdown_, removal_, saved_devices_check_;
    SavedDevices saved_devices_{user_state_folder().parent_path() / "wireplumber"};
    std::optional<Graph> graph_; ///< Empty if no server has answered
    std::optional<LinkRepair> link_repair_;
    bool connected_ = false, closing_ = false;

    std::string device_;
    std::string unprimed_; ///< Our AC-3 has left it unable to take a volume.
    Routing routing_;
    std::set<std::uint32_t> not_upmixing_; ///< Streams whose own upmix we have switched off
    std::unique_ptr<Stream> primer_;
    std::optional<Ac3Output> ac3_;
    std::string lacks_ac3_; ///< The device to whose codecs it is yet to be added
    std::list<Sink> sinks_;
    std::uint32_t sinks_made_ = 0;
};

} // namespace

Connector pipewire_connector(EventLoop& loop) {
    return [client = std::make_shared<Client>(loop)](bool /*intercepts*/,
                                                     const Backend::Listener& listener) {
        return std::make_unique<PipeWireBackend>(client, listener);
    };
}

} // namespace encircle
