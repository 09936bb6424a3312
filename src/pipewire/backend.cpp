#include "pipewire/backend.hpp"

#include "base/error.hpp"
#include "profile/fit.hpp"

namespace encircle {
namespace {

/// A sink's Props also carry the settings of PipeWire's own converter.
bool is_for_converter(const Assignment& param) {
    for (const char* prefix :
         {"channelmix.", "resample.", "dither.", "monitor.", "debug.", "audioconvert."})
        if (param.key.starts_with(prefix))
            return true;
    return false;
}

} // namespace

PipeWireBackend::PipeWireBackend(pw_loop* loop, pw_core* core, Session& session, Events events)
    : core_(core), loop_(loop), session_(session), events_(std::move(events)),
      update_(loop, [this] { update(); }), graph_(
                                               core, [this] { update_.request(); }, events_.lost) {
    session_.attach(this);
}

PipeWireBackend::~PipeWireBackend() {
    session_.attach(nullptr);
}

void PipeWireBackend::update() {
    const ServerView view = graph_.view();
    session_.update(view);

    // A device that has been replaced under the same name, as when a card's profile changes
    if (const auto& plan = session_.plan();
        plan && graph_.serial_of(plan->device.name) != device_serial_)
        session_.reload(true);
    if (const auto params = std::exchange(waiting_params_, {}); !params.empty()) {
        try {
            session_.set(params, false);
        } catch (const Error& error) {
            events_.report(error.what());
        }
    }
    sort_players();
    events_.updated(view);
}

void PipeWireBackend::take_params(const Assignments& params) {
    std::remove_copy_if(params.begin(), params.end(), std::back_inserter(waiting_params_),
                        is_for_converter);
    if (!waiting_params_.empty())
        graph_.synchronise();
}

void PipeWireBackend::play(const Device& device, const Profile& profile) {
    if (!stereo_) { // Not before there is a device, or applications would play into nothing.
        const auto params = [this](const Assignments& given) { take_params(given); };
        const auto destroy = [this](std::uint32_t id) { graph_.destroy(id); };
        stereo_.emplace(
            loop_, core_.get(),
            Sink::Identity{stereo_sink_name, stereo_sink_description, stereo_channels(),
                           session_.options().smart},
            Sink::Events{[this] { share_volume(*stereo_, *surround_); }, params, destroy});
        surround_.emplace(
            loop_, core_.get(),
            Sink::Identity{surround_sink_name, surround_sink_description, customary_channels(8)},
            Sink::Events{[this] { share_volume(*surround_, *stereo_); }, params, destroy});
    }
    const std::string serial = graph_.serial_of(device.name);
    if (std::exchange(device_serial_, serial) != serial && device.name == device_name_)
        disconnect();
    device_name_ = device.name;

    // Just the channels that are played: the session manager links them to the device's by name.
    const Channels channels = channels_played(profile, device.channels);
    for (Sink* sink : {&*stereo_, &*surround_})
        sink->play(device.name, channels, profile);
}

void PipeWireBackend::disconnect() {
    if (stereo_) {
        stereo_->disconnect();
        surround_->disconnect();
    }
}

void PipeWireBackend::share_volume(Sink& from, Sink& to) {
    to.input().set_volume(from.input().volume().loudest(), from.input().volume().muted);
}

void PipeWireBackend::sort_players() {
    std::set<std::string> sorted;
    std::set<std::string> in_surround;
    for (const auto& player : graph_.players()) {
        if (player.status.channels == 0)
            continue;
        // Each is judged once, so that one which the user moves back stays.
        sorted.insert(player.serial);
        if (player.status.sink == surround_sink_name) {
            in_surround.insert(player.serial);
            if (!in_surround_.contains(player.serial))
                graph_.stop_upmixing(player.id);
        } else if (!sorted_.contains(player.serial) && player.status.channels > 2 &&
                   !player.placed) {
            graph_.stop_upmixing(player.id);
            graph_.move(player.id, surround_sink_name);
        }
    }
    if (surround_ && !in_surround.empty() &&
        std::none_of(in_surround.begin(), in_surround.end(),
                     [&](const auto& serial) { return in_surround_.contains(serial); }))
        surround_->begin_programme();
    sorted_ = sorted;
    in_surround_ = in_surround;
}

void PipeWireBackend::set_default(const std::string& sink) {
    graph_.set_default(sink);
}

void PipeWireBackend::hand_volume_to(const Device& device) {
    const Volume volume = stereo_ ? stereo_->input().volume() : Volume{};
    volume_handed_over_ = volume.loudest() < 1 || volume.muted;
    if (volume_handed_over_)
        graph_.turn_down(device.name, volume);
}

void PipeWireBackend::wind_down() {
    for (auto* sink : {&stereo_, &surround_})
        if (volume_handed_over_)
            (*sink)->input().set_volume(1, false);
    // WirePlumber 0.4 crashes when a sink goes while it is waiting to suspend it.
    for (auto* sink : {&stereo_, &surround_})
        if (*sink)
            (*sink)->disconnect_at_once();
    for (const char* sink : {stereo_sink_name, surround_sink_name})
        graph_.suspend(sink);
}

ServerStatus PipeWireBackend::status() {
    ServerStatus status{"PipeWire " + graph_.version()};
    if (!stereo_)
        return status;
    status.rate = (surround_->playing() && !stereo_->playing() ? surround_ : stereo_)->rate();
    status.latency_frames = stereo_->latency();
    status.surround_latency_frames = surround_->latency();
    status.volume = stereo_->input().volume().muted ? 0 : stereo_->input().volume().loudest();
    status.load = stereo_->load() + surround_->load();
    status.xruns = stereo_->xruns() + surround_->xruns();
    status.playing = stereo_->playing() || surround_->playing();
    for (const auto& player : graph_.players())
        status.streams.push_back(player.status);
    return status;
}

Reading PipeWireBackend::read_meters() {
    Reading sum;
    for (auto* sink : {&stereo_, &surround_})
        if (*sink)
            sum += (*sink)->read_meters();
    return sum;
}

} // namespace encircle
