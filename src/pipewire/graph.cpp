#include "pipewire/graph.hpp"

#include "spa-plugin/pods.hpp"

#include <spa/param/props.h>

#include <array>
#include <set>

namespace encircle {

constexpr const char* chosen_default_key = "default.configured.audio.sink";
constexpr const char* current_default_key = "default.audio.sink";

struct Graph::Node {
    Node(Graph& owner, pw_node* bound, bool sink) : graph(owner), proxy(bound), is_sink(sink) {
        static constexpr pw_node_events events{.version = PW_VERSION_NODE_EVENTS,
                                               .info = callback<&Node::on_info>,
                                               .param = callback<&Node::on_param>};
        pw_node_add_listener(bound, hook.get(), &events, this);
        std::array<std::uint32_t, 2> params{is_sink ? SPA_PARAM_EnumFormat : SPA_PARAM_Format,
                                            SPA_PARAM_Props};
        pw_node_subscribe_params(bound, params.data(), is_sink ? 2 : 1);
    }

    void on_info(const pw_node_info* info) {
        if ((info->change_mask & PW_NODE_CHANGE_MASK_PROPS) == 0)
            return;
        properties = to_properties(info->props);
        graph.synchronise();
    }

    void on_param(int /*sequence*/, std::uint32_t id, std::uint32_t index, std::uint32_t /*next*/,
                  const spa_pod* param) {
        if (id == SPA_PARAM_Props) {
            read_volume(param, volume);
        } else if (auto offered = parse_format_channels(param);
                   (index == 0 || channels.empty()) && !offered.empty() && offered != channels) {
            channels = std::move(offered);
            graph.synchronise();
        }
    }

    std::string name() const { return value_at(properties, PW_KEY_NODE_NAME); }

    Graph& graph;
    Proxy<pw_node> proxy;
    Hook hook;
    bool is_sink;
    Properties properties;
    Channels channels;
    Volume volume;
};

struct Graph::CardWatch {
    CardWatch(Graph& owner, pw_device* bound) : graph(owner), proxy(bound) {
        static constexpr pw_device_events events{.version = PW_VERSION_DEVICE_EVENTS,
                                                 .info = callback<&CardWatch::on_info>,
                                                 .param = callback<&CardWatch::on_param>};
        pw_device_add_listener(bound, hook.get(), &events, this);
    }

    // A card announces new routes only as a change of its params, and they must then be asked for.
    void on_info(const pw_device_info* info) {
        if ((info->change_mask & PW_DEVICE_CHANGE_MASK_PROPS) != 0)
            card.properties = to_properties(info->props);
        for (std::uint32_t index = 0; index < info->n_params; ++index)
            if (const auto& param = info->params[index];
                param.id == SPA_PARAM_Route && (param.flags & SPA_PARAM_INFO_READ) != 0)
                pw_device_enum_params(proxy.get(), 0, SPA_PARAM_Route, 0, UINT32_MAX, nullptr);
        graph.synchronise();
    }

    void on_param(int /*sequence*/, std::uint32_t /*id*/, std::uint32_t /*index*/,
                  std::uint32_t /*next*/, const spa_pod* param) {
        if (const auto route = parse_route(param))
            card.routes[route->device] = *route;
        graph.synchronise();
    }

    Graph& graph;
    Proxy<pw_device> proxy;
    Hook hook;
    Card card;
};

struct Graph::Metadata {
    Metadata(Graph& owner, pw_metadata* bound, std::uint32_t global)
        : graph(owner), proxy(bound), id(global) {
        static constexpr pw_metadata_events events{.version = PW_VERSION_METADATA_EVENTS,
                                                   .property = callback<&Metadata::on_property>};
        pw_metadata_add_listener(bound, hook.get(), &events, this);
    }

    int on_property(std::uint32_t subject, const char* key, const char* /*type*/,
                    const char* value) {
        if (subject == PW_ID_CORE && key != nullptr && value != nullptr &&
            std::string_view(key) == current_default_key)
            infer_choice(value);
        if (key == nullptr)
            values.erase(subject);
        else
            values[subject][key] = value != nullptr ? value : "";
        if (const auto chosen = default_named_by(chosen_default_key);
            !chosen.empty() && !is_own_sink(chosen))
            last_chosen_device = chosen;
        graph.synchronise();
        return 0;
    }

    // PipeWire drops a change of metadata if it comes while some other client is binding. The
    // default leaves a chosen sink that still exists only because another has been chosen.
    void infer_choice(const char* new_default) {
        const std::string chosen = default_named_by(chosen_default_key);
        if (is_own_sink(chosen) && chosen == default_named_by(current_default_key) &&
            graph.find_sink(chosen) != nullptr)
            values[PW_ID_CORE][chosen_default_key] = new_default;
    }

    std::string default_named_by(const char* key) const {
        return parse_default_name(value_of(PW_ID_CORE, key).c_str());
    }

    std::string value_of(std::uint32_t subject, const std::string& key) const {
        return values.contains(subject) ? value_at(values.at(subject), key) : "";
    }

    Graph& graph;
    Proxy<pw_metadata> proxy;
    Hook hook;
    std::uint32_t id;
    std::map<std::uint32_t, Properties> values;
    std::string last_chosen_device;
};

Graph::Graph(pw_core* core, std::function<void()> changed, std::function<void()> lost)
    : core_(core), changed_(std::move(changed)), lost_(std::move(lost)),
      registry_(pw_core_get_registry(core, PW_VERSION_REGISTRY, 0)) {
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
    if (id == PW_ID_CORE && sequence == awaited_)
        changed_();
}

void Graph::on_error(std::uint32_t id, int /*sequence*/, int result, const char* /*message*/) {
    if (id == PW_ID_CORE && (result == -EPIPE || result == -ECONNRESET))
        lost_();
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
    const bool is_sink = media_class == "Audio/Sink" || media_class == "Audio/Duplex";
    if (kind == PW_TYPE_INTERFACE_Node && (is_sink || media_class == "Stream/Output/Audio"))
        nodes_[id] =
            std::make_unique<Node>(*this, bind<pw_node>(id, type, PW_VERSION_NODE), is_sink);
    else if (kind == PW_TYPE_INTERFACE_Device && media_class == "Audio/Device")
        cards_[id] =
            std::make_unique<CardWatch>(*this, bind<pw_device>(id, type, PW_VERSION_DEVICE));
    else if (kind == PW_TYPE_INTERFACE_Link)
        links_[id] = {number_at(properties, PW_KEY_LINK_OUTPUT_NODE),
                      number_at(properties, PW_KEY_LINK_INPUT_NODE)};
    else if (kind == PW_TYPE_INTERFACE_Metadata &&
             value_at(properties, PW_KEY_METADATA_NAME) == "default")
        metadata_ =
            std::make_unique<Metadata>(*this, bind<pw_metadata>(id, type, PW_VERSION_METADATA), id);
    else
        return;
    synchronise();
}

void Graph::on_global_removed(std::uint32_t id) {
    // It goes with the session manager. A new WirePlumber 0.4 waits for ever on streams that the
    // old one had set up, so ours are all made anew.
    if (metadata_ && metadata_->id == id)
        return lost_();
    if (metadata_)
        metadata_->values.erase(id);
    if (nodes_.erase(id) + cards_.erase(id) + links_.erase(id) > 0)
        synchronise();
}

const Graph::Node* Graph::find_sink(const std::string& name) const {
    for (const auto& [id, node] : nodes_)
        if (node->is_sink && node->name() == name)
            return node.get();
    return nullptr;
}

const Graph::CardWatch* Graph::card_of(const Node& node) const {
    const auto found = cards_.find(number_at(node.properties, PW_KEY_DEVICE_ID));
    return found != cards_.end() ? found->second.get() : nullptr;
}

ServerView Graph::view() const {
    ServerView view;
    for (const auto& [id, node] : nodes_) {
        const CardWatch* card = card_of(*node);
        // A smart filter is no device: the session manager puts it in front of one by itself.
        if (!node->is_sink || is_own_sink(node->name()) ||
            value_at(node->properties, "filter.smart") == "true")
            continue;
        Device device = describe_device(node->properties, node->channels,
                                        card != nullptr ? card->card : Card{});
        if (!device.name.empty() && !device.channels.empty())
            view.devices.push_back(std::move(device));
    }
    if (metadata_) {
        view.chosen_default = metadata_->default_named_by(chosen_default_key);
        view.last_chosen_device = metadata_->last_chosen_device;
        view.current_default = metadata_->default_named_by(current_default_key);
        // Until the session manager has named a default, it has not restored the chosen one.
        view.has_own_sink = find_sink(stereo_sink_name) != nullptr && !view.current_default.empty();
    }
    return view;
}

std::vector<Graph::Player> Graph::players() const {
    std::set<std::pair<std::uint32_t, std::uint32_t>> joined;
    for (const auto& [id, ends] : links_)
        if (nodes_.contains(ends.first) && nodes_.contains(ends.second))
            joined.insert(ends);

    std::vector<Player> players;
    for (const auto& [from, to] : joined) {
        const Node& stream = *nodes_.at(from);
        const std::string sink = nodes_.at(to)->name();
        if (stream.is_sink || !is_own_sink(sink))
            continue;
        bool placed = false;
        for (const char* key : {"target.object", "target.node", "node.target"})
            for (const auto& target : {value_at(stream.properties, key),
                                       metadata_ ? metadata_->value_of(from, key) : ""})
                placed |= !target.empty() && target != "-1";
        const std::string application = value_at(stream.properties, PW_KEY_APP_NAME);
        players.push_back(
            {from,
             value_at(stream.properties, PW_KEY_OBJECT_SERIAL),
             {application.empty() ? stream.name() : application, sink, stream.channels.size()},
             placed});
    }
    return players;
}

std::string Graph::serial_of(const std::string& sink) const {
    const Node* node = find_sink(sink);
    return node != nullptr ? value_at(node->properties, PW_KEY_OBJECT_SERIAL) : "";
}

void Graph::set_default(const std::string& sink) {
    if (metadata_)
        pw_metadata_set_property(metadata_->proxy.get(), PW_ID_CORE, chosen_default_key,
                                 "Spa:String:JSON",
                                 sink.empty() ? nullptr : default_value_for(sink).c_str());
}

// WirePlumber follows a target given by name, but remembers only one given by number. It would
// otherwise send all later streams of that role to the surround sink too.
void Graph::move(std::uint32_t stream, const std::string& sink) {
    if (metadata_)
        pw_metadata_set_property(metadata_->proxy.get(), stream, "target.object", "Spa:String",
                                 sink.c_str());
}

void Graph::stop_upmixing(std::uint32_t stream) {
    pw_node_set_param(nodes_.at(stream)->proxy.get(), SPA_PARAM_Props, 0,
                      props_pod({{"channelmix.upmix", false}}).get());
}

void Graph::suspend(const std::string& sink) {
    const spa_command command = node_command(SPA_NODE_COMMAND_Suspend);
    if (const Node* node = find_sink(sink))
        pw_node_send_command(node->proxy.get(), &command);
}

void Graph::turn_down(const std::string& sink, const Volume& by) {
    const Node* node = find_sink(sink);
    if (node == nullptr)
        return;
    const CardWatch* card = card_of(*node);
    const Route* route = card != nullptr ? card->card.route_of(node->properties) : nullptr;
    const bool by_route = route != nullptr && !route->volume.channels.empty();
    Volume volume = by_route ? route->volume : node->volume;
    for (float& channel : volume.channels)
        channel *= std::min(by.loudest(), 1.F);
    const Pod props =
        object_pod(SPA_TYPE_OBJECT_Props, SPA_PARAM_Props, [&](spa_pod_builder* builder) {
            spa_pod_builder_prop(builder, SPA_PROP_channelVolumes, 0);
            spa_pod_builder_array(builder, sizeof(float), SPA_TYPE_Float,
                                  static_cast<std::uint32_t>(volume.channels.size()),
                                  volume.channels.data());
            spa_pod_builder_add(builder, SPA_PROP_mute, SPA_POD_Bool(volume.muted || by.muted), 0);
        });
    if (!by_route) {
        pw_node_set_param(node->proxy.get(), SPA_PARAM_Props, 0, props.get());
        return;
    }
    const Pod param =
        object_pod(SPA_TYPE_OBJECT_ParamRoute, SPA_PARAM_Route, [&](spa_pod_builder* builder) {
            spa_pod_builder_add(builder, SPA_PARAM_ROUTE_index, SPA_POD_Int(route->index),
                                SPA_PARAM_ROUTE_device, SPA_POD_Int(route->device),
                                SPA_PARAM_ROUTE_props, SPA_POD_Pod(props.get()),
                                SPA_PARAM_ROUTE_save, SPA_POD_Bool(true), 0);
        });
    pw_device_set_param(card->proxy.get(), SPA_PARAM_Route, 0, param.get());
}

} // namespace encircle
