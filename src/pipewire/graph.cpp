#include "pipewire/graph.hpp"

#include "pipewire/graph_view.hpp"
#include "spa-plugin/pods.hpp"

#include <spa/param/props.h>

#include <array>

namespace encircle {

constexpr const char* chosen_default_key = "default.configured.audio.sink";
constexpr const char* current_default_key = "default.audio.sink";

/// PipeWire drops a change of metadata for all who listen if it comes while some other client is
/// binding. So it is read again this long after a client has come.
constexpr std::chrono::milliseconds metadata_check_delay(500);
constexpr auto restoring_wake = 6 * metadata_check_delay; // With room for a busy machine

/// When a stream moves, WirePlumber 0.5 now and then fails to link it, and tries again only when
/// something else changes. So we prompt it, more than once, since a prompt may be dropped too.
constexpr std::chrono::milliseconds relinking_patience(150);
constexpr int relinking_prompts = 5;

struct Graph::NodeWatch {
    NodeWatch(Graph& owner, pw_node* bound, NodeState& mirror)
        : graph(owner), proxy(bound), node(mirror) {
        static constexpr pw_node_events events{.version = PW_VERSION_NODE_EVENTS,
                                               .info = callback<&NodeWatch::on_info>,
                                               .param = callback<&NodeWatch::on_param>};
        pw_node_add_listener(bound, hook.get(), &events, this);
        std::array<std::uint32_t, 2> params{SPA_PARAM_EnumFormat,
                                            node.is_sink() ? SPA_PARAM_Props : SPA_PARAM_Format};
        if (node.is_playback() || (node.is_sink() && !is_own_node(node.name())))
            pw_node_subscribe_params(bound, params.data(), params.size());
    }

    void on_info(const pw_node_info* info) {
        if ((info->change_mask & PW_NODE_CHANGE_MASK_PROPS) == 0)
            return;
        node.properties = to_properties(info->props);
        node.properties[PW_KEY_OBJECT_ID] = std::to_string(info->id);
        graph.synchronise();
    }

    void on_param(int /*sequence*/, std::uint32_t id, std::uint32_t index, std::uint32_t /*next*/,
                  const spa_pod* param) {
        const auto before = std::tuple(node.offered, node.in_use, node.is_encoded, node.volume);
        if (id == SPA_PARAM_Props) {
            read_volume(param, node.volume);
        } else if (auto channels = parse_format_channels(param); id == SPA_PARAM_Format) {
            node.in_use = std::move(channels);
        } else {
            node.is_encoded = (index > 0 && node.is_encoded) || is_encoded_format(param);
            if ((index == 0 || node.offered.empty()) && !channels.empty())
                node.offered = std::move(channels);
        }
        if (before == std::tie(node.offered, node.in_use, node.is_encoded, node.volume))
            return;
        if (node.is_playback() && graph.has_settled_)
            graph.events_.stream_changed();
        graph.synchronise();
    }

    Graph& graph;
    Proxy<pw_node> proxy;
    NodeState& node;
    Hook hook;
};

struct Graph::CardWatch {
    CardWatch(Graph& owner, pw_device* bound, Card& mirror)
        : graph(owner), proxy(bound), card(mirror) {
        static constexpr pw_device_events events{.version = PW_VERSION_DEVICE_EVENTS,
                                                 .info = callback<&CardWatch::on_info>,
                                                 .param = callback<&CardWatch::on_param>};
        pw_device_add_listener(bound, hook.get(), &events, this);
    }

    // A card announces new routes and profiles only as a change of its params, and they must then
    // be asked for. A list's flags differ each time that it has changed.
    void on_info(const pw_device_info* info) {
        if ((info->change_mask & PW_DEVICE_CHANGE_MASK_PROPS) != 0)
            card.properties = to_properties(info->props);
        for (std::uint32_t index = 0; index < info->n_params; ++index) {
            const auto& param = info->params[index];
            const bool wanted = param.id == SPA_PARAM_EnumProfile
                                    ? std::exchange(profiles_flags, param.flags) != param.flags
                                    : param.id == SPA_PARAM_Route || param.id == SPA_PARAM_Profile;
            if (wanted && (param.flags & SPA_PARAM_INFO_READ) != 0)
                pw_device_enum_params(proxy.get(), 0, param.id, 0, UINT32_MAX, nullptr);
        }
        graph.synchronise();
    }

    void on_param(int /*sequence*/, std::uint32_t id, std::uint32_t /*index*/,
                  std::uint32_t /*next*/, const spa_pod* param) {
        if (id == SPA_PARAM_Route) {
            if (const auto route = parse_route(param))
                card.routes[route->device] = *route;
        } else if (const auto profile = parse_card_profile(param)) {
            card.profiles[profile->first] = profile->second;
            if (id == SPA_PARAM_Profile)
                card.active_profile = profile->second.name;
        }
        graph.synchronise();
    }

    Graph& graph;
    Proxy<pw_device> proxy;
    Card& card;
    Hook hook;
    std::uint32_t profiles_flags = 0;
};

struct Graph::MetadataWatch {
    MetadataWatch(Graph& owner, pw_metadata* bound, std::uint32_t global)
        : graph(owner), proxy(bound), id(global) {
        static constexpr pw_metadata_events events{.version = PW_VERSION_METADATA_EVENTS,
                                                   .property =
                                                       callback<&MetadataWatch::on_property>};
        pw_metadata_add_listener(bound, hook.get(), &events, this);
    }

    /// With no key, all of the subject's have gone.
    int on_property(std::uint32_t subject, const char* key, const char* type, const char* value) {
        const auto concerns = [&](const char* known) {
            return key == nullptr || std::string_view(key) == known;
        };
        for (const char* known : {chosen_default_key, current_default_key})
            if (subject == PW_ID_CORE && concerns(known))
                graph.on_default(known, parse_default_name(value));
        if (subject == PW_ID_CORE && concerns("default.audio.source"))
            graph.state_.default_source = parse_default_name(value);
        const auto stream = graph.state_.nodes.find(subject);
        for (const char* known : {StreamTargets::node_key, StreamTargets::object_key})
            if (stream != graph.state_.nodes.end() && concerns(known))
                graph.on_target(stream->second,
                                {known, type != nullptr && value != nullptr ? type : "",
                                 value != nullptr ? value : ""});
        return 0;
    }

    Graph& graph;
    Proxy<pw_metadata> proxy;
    Hook hook;
    std::uint32_t id;
};

Graph::Graph(EventLoop& loop, pw_core* core, Events events)
    : core_(core), events_(std::move(events)),
      registry_(pw_core_get_registry(core, PW_VERSION_REGISTRY, 0)),
      metadata_check_(loop, [this] { watch_metadata(metadata_->id); }),
      relinking_(loop, [this] { prompt_relinking(); }) {
    static constexpr pw_core_events core_events{.version = PW_VERSION_CORE_EVENTS,
                                                .info = callback<&Graph::on_info>,
                                                .done = callback<&Graph::on_done>,
                                                .error = callback<&Graph::on_error>};
    static constexpr pw_registry_events registry_events{.version = PW_VERSION_REGISTRY_EVENTS,
                                                        .global = callback<&Graph::on_global>,
                                                        .global_remove =
                                                            callback<&Graph::on_global_removed>};
    pw_core_add_listener(core, core_hook_.get(), &core_events, this);
    pw_registry_add_listener(registry_.get(), registry_hook_.get(), &registry_events, this);
    synchronise();
}

Graph::~Graph() = default;

void Graph::synchronise() {
    awaited_ = pw_core_sync(core_, PW_ID_CORE, 0);
}

void Graph::on_info(const pw_core_info* info) {
    version_ = info->version;
}

void Graph::on_done(std::uint32_t id, int sequence) {
    if (id != PW_ID_CORE || sequence != awaited_)
        return;
    has_settled_ = true;
    for (const auto& [link_id, link] : state_.links)
        if (const auto from = state_.nodes.find(link.from); from != state_.nodes.end())
            from->second.has_played = true;
    events_.changed();
}

void Graph::on_error(std::uint32_t id, int /*sequence*/, int result, const char* /*message*/) {
    if (id == PW_ID_CORE && (result == -EPIPE || result == -ECONNRESET))
        events_.lost();
}

template <class T>
T* Graph::bind(std::uint32_t id, const char* type, std::uint32_t version) {
    void* proxy = pw_registry_bind(registry_.get(), id, type, version, 0);
    if (proxy == nullptr)
        throw std::bad_alloc();
    return static_cast<T*>(proxy);
}

void Graph::on_global(std::uint32_t id, std::uint32_t /*permissions*/, const char* type,
                      std::uint32_t /*version*/, const spa_dict* dict) {
    const Properties properties = to_properties(dict);
    const std::string kind = type;
    const std::string media_class = value_at(properties, PW_KEY_MEDIA_CLASS);
    if (kind == PW_TYPE_INTERFACE_Node && media_class.find("Video") == std::string::npos) {
        NodeState& node = state_.nodes[id] = {properties};
        node.properties[PW_KEY_OBJECT_ID] = std::to_string(id);
        nodes_[id] =
            std::make_unique<NodeWatch>(*this, bind<pw_node>(id, type, PW_VERSION_NODE), node);
    } else if (kind == PW_TYPE_INTERFACE_Device && media_class == "Audio/Device") {
        cards_[id] = std::make_unique<CardWatch>(
            *this, bind<pw_device>(id, type, PW_VERSION_DEVICE), state_.cards[id]);
    } else if (kind == PW_TYPE_INTERFACE_Port) {
        state_.add_port(id, properties);
    } else if (kind == PW_TYPE_INTERFACE_Link) {
        state_.add_link(id, properties);
    } else if (kind == PW_TYPE_INTERFACE_Metadata) {
        const std::string name = value_at(properties, PW_KEY_METADATA_NAME);
        state_.has_smart_filters |= name == "filters";
        if (name == "default")
            watch_metadata(id);
    } else {
        if (kind == PW_TYPE_INTERFACE_Client && has_settled_ && metadata_ &&
            !metadata_check_.running())
            metadata_check_.start(metadata_check_delay);
        return;
    }
    synchronise();
}

void Graph::watch_metadata(std::uint32_t id) {
    metadata_ = std::make_unique<MetadataWatch>(
        *this, bind<pw_metadata>(id, PW_TYPE_INTERFACE_Metadata, PW_VERSION_METADATA), id);
}

void Graph::on_global_removed(std::uint32_t id) {
    // It goes with the session manager. A new WirePlumber 0.4 waits for ever on streams that the
    // old one had set up, so ours are all made anew. The same goes for a sink that someone
    // destroys.
    const auto node = state_.nodes.find(id);
    const bool is_sink = node != state_.nodes.end() && node->second.is_sink();
    if ((metadata_ && metadata_->id == id) || (is_sink && is_own_sink(node->second.name())))
        events_.lost();
    if (is_sink && !node->second.properties.contains(
                       PW_KEY_DEVICE_ID)) // Nobody waits for a filter that has quit.
        for (auto& [other_id, other] : state_.nodes)
            other.targets.forget(node->second.serial(), std::to_string(id));
    if (state_.links.contains(id)) {
        prompts_left_ = relinking_prompts;
        relinking_.start(relinking_patience);
    }
    nodes_.erase(id);
    cards_.erase(id);
    if (state_.nodes.erase(id) + state_.cards.erase(id) + state_.ports.erase(id) +
            state_.links.erase(id) >
        0)
        synchronise();
}

// Any change of a target has WirePlumber look at all streams again, and the core's means nothing.
void Graph::prompt_relinking() {
    if (!metadata_ || !state_.has_stranded_stream())
        return;
    for (const char* value : {"-1", static_cast<const char*>(nullptr)})
        pw_metadata_set_property(metadata_->proxy.get(), PW_ID_CORE, StreamTargets::object_key,
                                 "Spa:Id", value);
    if (--prompts_left_ > 0)
        relinking_.start(relinking_patience);
}

void Graph::on_default(const std::string& key, const std::string& name) {
    std::string& value = key == chosen_default_key ? state_.chosen_default : state_.current_default;
    if (value == name)
        return;
    // The default leaves a chosen sink that still exists only because another has been chosen, even
    // if the notice of that was dropped.
    if (key == current_default_key && is_own_sink(value) && value == state_.chosen_default &&
        state_.find_sink(value) && !name.empty())
        state_.chosen_default = name;
    value = name;
    if (!state_.chosen_default.empty() && !is_own_sink(state_.chosen_default))
        state_.last_chosen_device = state_.chosen_default;
    if (has_settled_)
        default_changed_at_ = std::chrono::steady_clock::now();
    synchronise();
}

void Graph::on_target(NodeState& stream, const StreamTargets::Entry& entry) {
    const bool had_followed = stream.targets.node() == "-1";
    if (!stream.targets.hear(entry))
        return;
    // Before a stream has played, it is WirePlumber that restores its target. WirePlumber also lets
    // a stream's own target lapse once that is the default.
    const bool lapses = entry.key == StreamTargets::node_key && entry.value == "-1" &&
                        !stream.own_target().empty() && !had_followed;
    const auto named = sink_named_for(state_, stream);
    const bool follows_new_default =
        std::chrono::steady_clock::now() < default_changed_at_ + default_change_wake &&
        (!named || state_.nodes.at(*named).name() == state_.chosen_default ||
         state_.nodes.at(*named).name() == state_.current_default);
    // If the notice of a restored target was dropped, it is found only after the stream has begun.
    // Mixers set both keys.
    const bool is_restored = entry.key == StreamTargets::node_key &&
                             std::chrono::steady_clock::now() < stream.appeared + restoring_wake;
    if (stream.has_played && !lapses && !is_restored)
        stream.targets.moved_by_hand = !follows_new_default;
    if (has_settled_)
        events_.stream_changed();
    synchronise();
}

void Graph::set_default(const std::string& sink) {
    if (metadata_)
        pw_metadata_set_property(metadata_->proxy.get(), PW_ID_CORE, chosen_default_key,
                                 "Spa:String:JSON",
                                 sink.empty() ? nullptr : default_value_for(sink).c_str());
}

void Graph::set_card_profile(const std::string& card, const std::string& profile) {
    for (const auto& [id, known] : state_.cards) {
        const auto wanted = std::ranges::find(known.profiles, profile,
                                              [](const auto& entry) { return entry.second.name; });
        if (value_at(known.properties, PW_KEY_DEVICE_NAME) != card ||
            wanted == known.profiles.end())
            continue;
        const Pod param = object_pod(
            SPA_TYPE_OBJECT_ParamProfile, SPA_PARAM_Profile, [&](spa_pod_builder* builder) {
                spa_pod_builder_add(builder, SPA_PARAM_PROFILE_index, SPA_POD_Int(wanted->first),
                                    SPA_PARAM_PROFILE_save, SPA_POD_Bool(true), 0);
            });
        pw_device_set_param(cards_.at(id)->proxy.get(), SPA_PARAM_Profile, 0, param.get());
    }
}

void Graph::claim(std::uint32_t stream, const std::string& sink) {
    const auto found = state_.nodes.find(stream);
    if (found == state_.nodes.end() || !metadata_)
        return;
    NodeState& node = found->second;
    const auto named = sink_named_for(state_, node);
    const bool by_number = named && state_.nodes.at(*named).name() != node.targets.object();
    for (const auto& [key, type, value] :
         node.targets.claim(sink, !node.own_target().empty(),
                            by_number ? std::to_string(*named) : "", !state_.has_smart_filters))
        pw_metadata_set_property(metadata_->proxy.get(), stream, key.c_str(),
                                 value.empty() ? nullptr : type.c_str(),
                                 value.empty() ? nullptr : value.c_str());
}

void Graph::stop_upmixing(std::uint32_t stream) {
    set_props(stream, props_pod({{"channelmix.upmix", false}}).get());
}

void Graph::watch_volume(std::uint32_t node) {
    std::uint32_t param = SPA_PARAM_Props;
    pw_node_subscribe_params(nodes_.at(node)->proxy.get(), &param, 1);
}

void Graph::set_props(std::uint32_t node, const spa_pod* props) {
    if (const auto found = nodes_.find(node); found != nodes_.end())
        pw_node_set_param(found->second->proxy.get(), SPA_PARAM_Props, 0, props);
}

void Graph::suspend(const std::string& sink) {
    const spa_command command = node_command(SPA_NODE_COMMAND_Suspend);
    if (const auto id = state_.find_sink(sink))
        pw_node_send_command(nodes_.at(*id)->proxy.get(), &command);
}

// A card keeps a volume for each port, and takes it there.
void Graph::set_volume(const std::string& sink, const Volume& volume) {
    const auto id = state_.find_sink(sink);
    if (!id)
        return;
    const NodeState& node = state_.nodes.at(*id);
    const CardRoute* route = state_.volume_route_of(node);
    const Pod props =
        object_pod(SPA_TYPE_OBJECT_Props, SPA_PARAM_Props, [&](spa_pod_builder* builder) {
            spa_pod_builder_prop(builder, SPA_PROP_channelVolumes, 0);
            spa_pod_builder_array(builder, sizeof(float), SPA_TYPE_Float,
                                  static_cast<std::uint32_t>(volume.channels.size()),
                                  volume.channels.data());
            spa_pod_builder_add(builder, SPA_PROP_mute, SPA_POD_Bool(volume.muted), 0);
        });
    if (route == nullptr) {
        pw_node_set_param(nodes_.at(*id)->proxy.get(), SPA_PARAM_Props, 0, props.get());
        return;
    }
    const Pod param =
        object_pod(SPA_TYPE_OBJECT_ParamRoute, SPA_PARAM_Route, [&](spa_pod_builder* builder) {
            spa_pod_builder_add(builder, SPA_PARAM_ROUTE_index, SPA_POD_Int(route->index),
                                SPA_PARAM_ROUTE_device, SPA_POD_Int(route->device),
                                SPA_PARAM_ROUTE_props, SPA_POD_Pod(props.get()),
                                SPA_PARAM_ROUTE_save, SPA_POD_Bool(true), 0);
        });
    pw_device_set_param(cards_.at(number_at(node.properties, PW_KEY_DEVICE_ID))->proxy.get(),
                        SPA_PARAM_Route, 0, param.get());
}

} // namespace encircle
