#include "pulse/backend.hpp"

#include "base/error.hpp"
#include "pulse/engine_link.hpp"

#include <nlohmann/json.hpp>
#include <pulse/simple.h>
#include <sys/eventfd.h>

namespace encircle {
namespace {

bool is_ours(const std::string& sink) {
    return sink == stereo_sink_name || sink.starts_with("encircle.");
}

} // namespace

ServerView view_of(PulseConnection& pulse) {
    ServerView view;
    view.current_default = pulse.about().default_sink;
    for (const auto& sink : pulse.sinks()) {
        view.has_own_sink |= sink.device.name == stereo_sink_name;
        if (!is_ours(sink.device.name) &&
            sink.device.name != "auto_null") // PulseAudio's stand-in for none
            view.devices.push_back(sink.device);
    }
    return view;
}

void play_on_pulse(const Device& device, const std::vector<float>& samples) {
    const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, 48000,
                                static_cast<std::uint8_t>(device.channels.size())};
    pa_channel_map map{};
    pa_channel_map_parse(&map, pulse_channel_map(device.channels).c_str());
    int error = 0;
    const Handle<pa_simple, pa_simple_free> stream(
        pa_simple_new(nullptr, "Encircle", PA_STREAM_PLAYBACK, device.name.c_str(), "Test sound",
                      &format, &map, nullptr, &error));
    if (!stream ||
        pa_simple_write(stream.get(), samples.data(), samples.size() * sizeof(float), &error) < 0 ||
        pa_simple_drain(stream.get(), &error) < 0)
        throw Error("cannot play to {}: {}", device.name, pa_strerror(error));
}

PulseBackend::PulseBackend(std::unique_ptr<PulseConnection> pulse, Session& session, Events events)
    : news_(eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK)), pulse_(std::move(pulse)), session_(session),
      events_(std::move(events)), engines_(engine_socket_name) {
    if (const std::string current = pulse_->about().default_sink; is_ours(current))
        last_default_ = current; // What takes its place is then not the user's choice.
    auto modules = pulse_->modules();
    for (const char* part : {" master=encircle.", " label=encircle_"}) // The front sinks first
        for (const auto& module : modules)
            if (module.arguments.starts_with("sink_name=encircle") &&
                module.arguments.find(part) != std::string::npos)
                pulse_->unload_module(module.index);
    pulse_->subscribe([descriptor = news_.get()] { eventfd_write(descriptor, 1); });
    session_.attach(this);
}

PulseBackend::~PulseBackend() {
    session_.attach(nullptr);
}

void PulseBackend::synchronise() {
    eventfd_write(news_.get(), 1);
}

void PulseBackend::serve() {
    eventfd_t count = 0;
    eventfd_read(news_.get(), &count);
    const ServerView view = observe();
    if (!pulse_->alive())
        return events_.lost();
    session_.update(view);
    if (stereo_ && session_.problem().empty() && !(stereo_->intact() && surround_->intact()))
        session_.reload(true);
    share_volume();
    sort_inputs();
    events_.updated(view);
}

// PulseAudio does not say whether its default was chosen. It was not if the one before has gone.
ServerView PulseBackend::observe() {
    ServerView view = view_of(*pulse_);
    if (view.current_default != last_default_)
        chosen_default_ =
            last_default_.empty() || find_sink(last_default_) ? view.current_default : "";
    last_default_ = view.current_default;
    view.chosen_default =
        is_own_sink(chosen_default_) || !is_ours(chosen_default_) ? chosen_default_ : "";
    return view;
}

std::optional<PulseConnection::Sink> PulseBackend::find_sink(const std::string& name) {
    for (const auto& sink : pulse_->sinks())
        if (sink.device.name == name)
            return sink;
    return std::nullopt;
}

void PulseBackend::play(const Device& device, const Profile& profile) {
    if (!stereo_) {
        stereo_.emplace(*pulse_, engines_, stereo_sink_name, stereo_sink_description,
                        stereo_channels());
        surround_.emplace(*pulse_, engines_, surround_sink_name, surround_sink_description,
                          customary_channels(8));
    }
    stereo_->play(device, profile);
    surround_->play(device, profile);
}

// A virtual sink cannot exist without a master.
void PulseBackend::disconnect() {
    surround_.reset();
    stereo_.reset();
}

void PulseBackend::share_volume() {
    const std::array sinks{find_sink(stereo_sink_name), find_sink(surround_sink_name)};
    if (!sinks[0] || !sinks[1])
        return;
    for (std::size_t changed = 0; changed < 2; ++changed) {
        const std::pair volume(pa_cvolume_max(&sinks.at(changed)->volume),
                               sinks.at(changed)->muted);
        if (volume == shared_volume_)
            continue;
        shared_volume_ = volume;
        auto other = *sinks.at(1 - changed);
        pulse_->set_volume(other.device.name, *pa_cvolume_scale(&other.volume, volume.first),
                           volume.second);
        return;
    }
}

// Both ways, since PulseAudio remembers a move, and would put the application's next stream there.
void PulseBackend::sort_inputs() {
    const auto stereo = find_sink(stereo_sink_name);
    const auto surround = find_sink(surround_sink_name);
    if (!stereo || !surround)
        return;
    std::set<std::uint32_t> sorted;
    for (const auto& input : pulse_->inputs()) {
        if (input.sink != stereo->index && input.sink != surround->index)
            continue;
        sorted.insert(input.index);
        if (sorted_.contains(input.index))
            continue;
        const auto& wanted = input.channels > 2 ? *surround : *stereo;
        if (input.channels > 2 && session_.problem().empty())
            surround_->ask({{"programme", true}});
        if (input.sink != wanted.index)
            pulse_->move_input(input.index, wanted.device.name);
    }
    sorted_ = sorted;
}

void PulseBackend::set_default(const std::string& sink) {
    if (!sink.empty())
        pulse_->set_default(sink);
    else if (session_.plan())
        pulse_->set_default(session_.plan()->device.name);
}

void PulseBackend::hand_volume_to(const Device& device) {
    auto sink = find_sink(device.name);
    const auto [volume, muted] = shared_volume_;
    volume_handed_over_ = sink && (volume < PA_VOLUME_NORM || muted);
    if (volume_handed_over_)
        pulse_->set_volume(device.name,
                           *pa_sw_cvolume_multiply_scalar(&sink->volume, &sink->volume,
                                                          std::min(volume, PA_VOLUME_NORM)),
                           muted || sink->muted);
}

void PulseBackend::wind_down() {
    for (const char* name : {stereo_sink_name, surround_sink_name})
        if (auto sink = find_sink(name); sink && volume_handed_over_)
            pulse_->set_volume(name, *pa_cvolume_scale(&sink->volume, PA_VOLUME_NORM), false);
}

ServerStatus PulseBackend::status() {
    ServerStatus status{"PulseAudio " + pulse_->about().version};
    status.volume = shared_volume_.second ? 0 : pa_sw_volume_to_linear(shared_volume_.first);
    for (auto* chain : {&stereo_, &surround_}) {
        const auto sink = *chain ? find_sink((*chain)->name()) : std::nullopt;
        if (!sink || !(*chain)->intact())
            continue;
        const auto engine = (*chain)->ask(nlohmann::json::object());
        (chain == &stereo_ ? status.latency_frames : status.surround_latency_frames) =
            engine["latency"];
        status.rate = engine["rate"];
        if (sink->running && engine["sounding"]) {
            status.playing = true;
            status.load += engine["load"].get<double>();
        }
        for (const auto& input : pulse_->inputs())
            if (input.sink == sink->index)
                status.streams.push_back({input.application, sink->device.name, input.channels});
    }
    return status;
}

Reading PulseBackend::read_meters() {
    Reading sum;
    for (const auto& sink : pulse_->sinks())
        for (auto* chain : {&stereo_, &surround_})
            if (*chain && sink.running && sink.device.name == (*chain)->name())
                sum += (*chain)->ask({{"meters", true}}).value("meters", Reading{});
    return sum;
}

} // namespace encircle
