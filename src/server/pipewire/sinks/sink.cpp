#include "server/pipewire/sinks/sink.hpp"

#include "base/allocator.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "settings/devices/fit.hpp"
#include "settings/schema/table.hpp"
#include "settings/schema/values.hpp"

#include <thread>

namespace encircle {
namespace {

constexpr std::chrono::milliseconds retiring_interval(250);
constexpr std::uint32_t usual_graph_rate = 48000;

/// Every client of the server is sent the new Props, so a drag of a slider sends them only so
/// often.
constexpr std::chrono::milliseconds publishing_interval(200);

/// A sink's Props also carry the settings of PipeWire's own converter.
bool is_our_setting(const Assignment& param) {
    const auto section = [](const std::string& key) {
        return folded(key.substr(0, key.find('.')));
    };
    const std::string wanted = section(param.key);
    return wanted == "profile" || wanted == "speakers" ||
           std::ranges::any_of(profile_settings(),
                               [&](const auto& setting) { return section(setting.key) == wanted; });
}

} // namespace

Sink::Sink(Client& client, pw_core* core, std::uint32_t id, AddSink options, Events events)
    : loop_(client.pipewire_loop()), core_(core), id_(id), options_(std::move(options)),
      events_(std::move(events)), refresh_(client.loop(), [this] { refresh(); }),
      retiring_(client.loop(), [this] { retire_old_paths(); }),
      publishing_(client.loop(), [this] { publish_settings(); }), volume_{std::vector<float>(
                                                                      options_.sink.inputs.size(),
                                                                      1)} {
    Properties properties = common_properties();
    properties.insert({{PW_KEY_MEDIA_CLASS, "Audio/Sink"},
                       {PW_KEY_DEVICE_ICON_NAME, "audio-speakers"},
                       {PW_KEY_PRIORITY_SESSION, "-1"}, // Lower than that of any device
                       {"audio.position", names_of(options_.sink.labels, ",")},
                       {PW_KEY_AUDIO_CHANNELS, std::to_string(options_.sink.inputs.size())}});
    if (options_.smart)
        properties.insert({{"filter.smart", "true"}, {"filter.smart.name", name()}});
    // WirePlumber 0.4 knows only the second: it leaves the volume of a sink with ports to its card.
    if (!options_.restores_volume)
        properties.insert({{"state.restore-props", "false"}, {"device.routes", "1"}});
    // Newer versions must be told that the buffer is left for another stream's callback.
    constexpr std::uint32_t async_flag = 1 << 10;
    input_.emplace(core, properties, PW_DIRECTION_INPUT,
                   library_is_at_least(0, 3, 73) ? async_flag : 0, options_.sink.labels,
                   Stream::Events{[this] { on_input_ready(); }, [this] { refresh_.request(); },
                                  [this](const spa_pod* props) { on_props(props); }});
}

Sink::~Sink() {
    disconnect_at_once();
    input_.reset();
    release_free_memory();
}

Properties Sink::common_properties() const {
    return {{PW_KEY_NODE_NAME, name()},
            {PW_KEY_NODE_DESCRIPTION, options_.sink.description},
            {PW_KEY_MEDIA_NAME, name()},
            {PW_KEY_MEDIA_TYPE, "Audio"},
            {PW_KEY_NODE_VIRTUAL, "true"},
            {PW_KEY_NODE_GROUP, name()},
            {PW_KEY_NODE_LINK_GROUP, name()},
            // The engine follows the graph's rate, so that no resampler adds to the delay.
            {"resample.disable", "true"},
            {"resample.prefill", "true"},
            {"channelmix.upmix", "false"}};
}

void Sink::run(const EngineCommand& command, const Output& output) {
    if (const auto* change = std::get_if<Prepare>(&command))
        prepare(*change, output);
    else if (std::holds_alternative<Abort>(command))
        abort();
    else if (std::holds_alternative<Commit>(command) && (path_ || next_path_))
        commit();
    else if (path_)
        path_->host().run(command);
    else
        throw Error("{} has no device to play to", name());
}

void Sink::prepare(const Prepare& command, const Output& output) {
    abort();
    const Channels channels = channels_played(command.profile, output.channels);
    next_output_ = output;
    // An engine that does not apply the volume must not fade out where none other does.
    if (!path_ || path_->channels() != channels || output.encoded != output_.encoded ||
        output.remote != output_.remote) {
        const auto rate = path_ ? path_->host().engine().rate() : usual_graph_rate;
        auto next = std::make_unique<OutputPath>(
            loop_, options_.sink.inputs, channels, static_cast<std::uint32_t>(rate),
            [this] { refresh_.request(); }, std::bind_front(&Sink::on_report, this));
        // Its ports are then ready by the commit, and can be linked at once.
        next->connect(core_, common_properties(), [this, &path = *next] { on_output_ready(path); });
        next_path_ = std::move(next);
    }
    (next_path_ ? next_path_ : path_)->host().run(command);
}

// A new path has no links yet, so nothing is heard of it before its engine has the change.
void Sink::commit() {
    output_ = next_output_;
    if (next_path_) {
        replace_path(std::move(next_path_));
        path_->start();
    }
    path_->host().run(Commit{});
    if (!publishing_.running())
        publishing_.start(publishing_interval);
}

void Sink::abort() {
    retire(std::move(next_path_));
    if (path_)
        path_->host().run(Abort{});
}

void Sink::on_report(const OutputPath* from, const EngineReport& report) {
    const auto* news = std::get_if<EngineStatus>(&report);
    if (news == nullptr)
        return events_.report(report);
    if (from != path_.get())
        return;
    EngineStatus status = *news;
    status.xruns = earlier_xruns_ + path_->xruns();
    if (!std::exchange(status_, status).is_like(status))
        refresh_.request();
    events_.report(status);
}

void Sink::disconnect() {
    abort();
    replace_path(nullptr);
}

void Sink::leave() {
    leaving_ = true;
    disconnect();
}

void Sink::disconnect_at_once() {
    disconnect();
    old_paths_.clear();
}

void Sink::replace_path(std::unique_ptr<OutputPath> next) {
    while (path_busy_.test_and_set(std::memory_order_acquire))
        std::this_thread::yield();
    path_.swap(next);
    path_busy_.clear(std::memory_order_release);
    refresh_.request();
    events_.report(status_ = path_ ? path_->host().status() : EngineStatus{});
    retire(std::move(next));
}

void Sink::retire(std::unique_ptr<OutputPath> path) {
    if (!path)
        return;
    earlier_xruns_ += path->xruns();
    path->stop();
    path->host().run(Abort{});
    old_paths_.push_back(std::move(path));
    retiring_.start(retiring_interval);
}

void Sink::retire_old_paths() {
    std::erase_if(old_paths_,
                  [this](const auto& path) { return path->output().retire(events_.node_retired); });
    if (!old_paths_.empty())
        retiring_.start(retiring_interval);
    release_free_memory();
}

void Sink::on_props(const spa_pod* props) {
    if (NodeVolume asked = volume_; read_volume(props, asked)) {
        if (asked.channels.size() != volume_.channels.size())
            asked.channels.assign(volume_.channels.size(), asked.loudest());
        set_volume(asked);
        events_.volume_changed();
        if (!publishing_.running()) // PipeWire 1.4 would not announce it before the first sound.
            publishing_.start(std::chrono::milliseconds(1));
    }
    Assignments settings = params_of(props);
    std::erase_if(settings, std::not_fn(is_our_setting));
    if (!settings.empty())
        events_.settings(settings);
}

OwnSinkState Sink::state() const {
    using enum OwnSinkState::Effect;
    return {name(),
            id_,
            {volume_.loudest(), volume_.muted},
            options_.volume == VolumeRole::own ? applied : shown};
}

// Of a volume that is only shown, the balance still acts.
void Sink::set_volume(const NodeVolume& volume) {
    volume_ = volume;
    input_->set_volume(volume, options_.volume == VolumeRole::own
                                   ? volume
                                   : NodeVolume{volume.scaled_to(1).channels});
}

void Sink::publish_settings() {
    if (!path_)
        return;
    const Profile& profile = path_->host().engine().profile();
    Pods params = prop_info_pods(profile);
    params.push_back(props_pod(values_of(profile)));
    input_->publish(params);
}

void Sink::refresh() {
    const bool streaming = input_->streaming();
    if (std::exchange(was_streaming_, streaming) && !streaming && path_)
        path_->flush(); // Its tail would be stale.
    publish_latency();
    if (const bool sounding = path_ && path_->sounding();
        std::exchange(was_sounding_, sounding) != sounding)
        events_.sounding_changed();
}

void Sink::publish_latency() {
    spa_latency_info downstream{};
    downstream.direction = SPA_DIRECTION_INPUT;
    if (path_)
        downstream = path_->output().latency_beyond();
    const spa_latency_info& upstream = input_->latency_beyond();
    const std::size_t own = path_ ? path_->host().engine().latency() : 0;
    input_->publish({latency_pod(delayed(downstream, own)), latency_pod(upstream)});
    if (path_)
        path_->output().publish({latency_pod(downstream), latency_pod(delayed(upstream, own))});
}

pw_buffer* Sink::latest_input() noexcept {
    pw_buffer* latest = nullptr;
    while (pw_buffer* next = pw_stream_dequeue_buffer(input_->get())) {
        if (latest != nullptr)
            pw_stream_queue_buffer(input_->get(), latest);
        latest = next;
    }
    return latest;
}

void Sink::on_input_ready() noexcept {
    bool passed_on = false;
    if (!path_busy_.test_and_set(std::memory_order_acquire)) {
        passed_on = path_ && path_->output().streaming() &&
                    pw_stream_trigger_process(path_->output().get()) >= 0;
        path_busy_.clear(std::memory_order_release);
    }
    if (pw_buffer* unheard = passed_on ? nullptr : latest_input())
        pw_stream_queue_buffer(input_->get(), unheard);
}

void Sink::on_output_ready(OutputPath& path) noexcept {
    pw_buffer* in = latest_input();
    path.fill_output(in != nullptr ? in->buffer : nullptr);
    if (in != nullptr)
        pw_stream_queue_buffer(input_->get(), in);
}

} // namespace encircle
