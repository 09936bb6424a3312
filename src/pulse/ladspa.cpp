// The engine as a LADSPA plug-in for module-ladspa-sink.
#include "base/error.hpp"
#include "control/socket.hpp"
#include "daemon/load_meter.hpp"
#include "engine/live_engine.hpp"
#include "profile/document.hpp"
#include "pulse/engine_link.hpp"
#include "pulse/rewind_follower.hpp"

#include <ladspa.h>
#include <nlohmann/json.hpp>
#include <poll.h>
#include <sys/eventfd.h>

#include <mutex>
#include <thread>

namespace encircle {
namespace {

constexpr double lead_in_seconds = 0.1;

class Instance {
public:
    Instance(std::size_t channels, double rate)
        : channels_(channels), rate_(rate), daemon_(connect_to(engine_socket_name)),
          wake_up_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)), thread_([this] { serve(); }) {}
    Instance(const Instance&) = delete;
    Instance& operator=(const Instance&) = delete;
    ~Instance() {
        stopping_ = true;
        eventfd_write(wake_up_.get(), 1);
        thread_.join();
    }

    void connect_port(std::size_t port, float* samples) { ports_[port] = samples; }

    /// PulseAudio activates a plug-in again after each rewind, on the audio thread.
    void activate() noexcept { rewound_ = true; }

    void run(std::size_t frames) noexcept {
        const Outputs out = ports_.data() + channels_;
        Chain* chain = ready_.load();
        const std::size_t played = chain != nullptr ? chain->discarded.size() : 0;
        if (chain != nullptr)
            load_.measure(static_cast<double>(frames) / rate_,
                          [&] { play(*chain, ports_.data() + played, out, frames); });
        // PulseAudio mixes all channels into a mono device, and none of the auxiliary ones into any
        // other.
        for (std::size_t channel = played; channel < channels_; ++channel) {
            if (played == 1)
                std::copy_n(out[0], frames, out[channel]);
            else
                std::fill_n(out[channel], frames, 0.F);
        }
    }

private:
    struct Chain {
        LiveEngine engine;
        RewindFollower follower;
        Planes discarded;
    };

    void play(Chain& chain, Inputs in, Outputs out, std::size_t frames) noexcept {
        bool wants_service = false;
        if (std::exchange(rewound_, false))
            wants_service =
                chain.engine.process(chain.follower.rewind(in, frames), chain.discarded.data(),
                                     chain.follower.lead_in(), rate_);
        chain.follower.record(in, frames);
        if (chain.engine.process(in, out, frames, rate_) || wants_service)
            eventfd_write(wake_up_.get(), 1);
        sounding_ = !chain.engine.slept_through(frames);
    }

    // If the daemon dies, the last profile plays on.
    void serve() noexcept {
        std::array<pollfd, 2> sources{{{daemon_.get(), POLLIN, 0}, {wake_up_.get(), POLLIN, 0}}};
        while (!stopping_ && (poll(sources.data(), sources.size(), -1) > 0 || errno == EINTR)) {
            try {
                if (eventfd_t count = 0; eventfd_read(wake_up_.get(), &count) == 0 && chain_)
                    chain_->engine.service();
                if (sources[0].revents == 0)
                    continue;
                if (const auto message = receive_message(daemon_.get()))
                    send_message(daemon_.get(), answer(nlohmann::json::parse(*message)));
                else
                    sources[0].fd = -1;
            } catch (const std::exception& error) {
                if (sources[0].revents != 0)
                    send_message(daemon_.get(), {{"error", error.what()}});
            }
        }
    }

    nlohmann::json answer(const nlohmann::json& message) {
        if (message.contains("profile"))
            configure(message);
        if (message.contains("programme") && chain_)
            chain_->engine.begin_programme();
        nlohmann::json status{{"latency", chain_ ? chain_->engine.latency() : 0},
                              {"rate", rate_},
                              {"load", load_.load()},
                              {"sounding", sounding_.load()}};
        if (message.contains("meters") && sounding_)
            status["meters"] = chain_->engine.read_meters();
        return status;
    }

    void configure(const nlohmann::json& message) {
        const Profile profile =
            parse_profile(message["profile"].get<std::string>(), "the daemon's profile");
        if (chain_)
            return chain_->engine.set_profile(profile);
        const Ports ports{parse_channels(message.at("inputs").get<std::string>()),
                          parse_channels(message.at("outputs").get<std::string>())};
        if (ports.outputs.empty() || ports.inputs.size() + ports.outputs.size() != channels_)
            throw Error("the plug-in has {} channels, which does not fit", channels_);
        const std::size_t lead_in = frames_in(lead_in_seconds, rate_);
        chain_.reset(new Chain{{profile, ports, rate_},
                               {ports.inputs.size(), lead_in, rate_},
                               {ports.outputs.size(), lead_in}});
        ready_ = chain_.get();
    }

    std::size_t channels_;
    double rate_;
    std::array<float*, 2 * max_ladspa_channels> ports_{}; ///< The inputs, then the outputs
    bool rewound_ = false;
    std::unique_ptr<Chain> chain_;
    std::atomic<Chain*> ready_ = nullptr;
    LoadMeter load_;
    std::atomic<bool> sounding_ = false, stopping_ = false;
    Descriptor daemon_, wake_up_;
    std::thread thread_;
};

LADSPA_Handle instantiate(const LADSPA_Descriptor* descriptor, unsigned long rate) {
    try {
        return new Instance(descriptor->PortCount / 2, static_cast<double>(rate));
    } catch (const std::exception&) { // No daemon is waiting for it.
        return nullptr;
    }
}

/// The plug-in for one number of channels.
class Description {
public:
    explicit Description(std::size_t channels)
        : label_(ladspa_label(channels)), hints_(2 * channels) {
        for (std::size_t port = 0; port < 2 * channels; ++port) {
            kinds_.push_back(LADSPA_PORT_AUDIO |
                             (port < channels ? LADSPA_PORT_INPUT : LADSPA_PORT_OUTPUT));
            names_.push_back(
                fmt::format("{} {}", port < channels ? "In" : "Out", port % channels + 1));
        }
        for (const auto& name : names_)
            name_pointers_.push_back(name.c_str());
        static constexpr auto self = [](LADSPA_Handle handle) {
            return static_cast<Instance*>(handle);
        };
        descriptor_ = {
            .UniqueID =
                channels, // From the range for private use; it is only ever loaded by label.
            .Label = label_.c_str(),
            .Properties = LADSPA_PROPERTY_HARD_RT_CAPABLE,
            .Name = "Encircle",
            .Maker = "Encircle",
            .Copyright = "GPL-3.0-or-later",
            .PortCount = kinds_.size(),
            .PortDescriptors = kinds_.data(),
            .PortNames = name_pointers_.data(),
            .PortRangeHints = hints_.data(),
            .instantiate = instantiate,
            .connect_port = [](LADSPA_Handle handle, unsigned long port,
                               float* samples) { self(handle)->connect_port(port, samples); },
            .activate = [](LADSPA_Handle handle) { self(handle)->activate(); },
            .run = [](LADSPA_Handle handle, unsigned long frames) { self(handle)->run(frames); },
            .cleanup = [](LADSPA_Handle handle) { delete self(handle); },
        };
    }

    const LADSPA_Descriptor* get() const { return &descriptor_; }

private:
    std::string label_;
    std::vector<LADSPA_PortDescriptor> kinds_;
    std::vector<std::string> names_;
    std::vector<const char*> name_pointers_;
    std::vector<LADSPA_PortRangeHint> hints_;
    LADSPA_Descriptor descriptor_{};
};

} // namespace
} // namespace encircle

extern "C" [[gnu::visibility("default")]] const LADSPA_Descriptor*
ladspa_descriptor(unsigned long index) {
    static std::array<std::optional<encircle::Description>, encircle::max_ladspa_channels> all;
    static std::once_flag once;
    std::call_once(once, [] {
        for (std::size_t channels = 1; channels <= all.size(); ++channels)
            all.at(channels - 1).emplace(channels);
    });
    return index < all.size() ? all.at(index)->get() : nullptr;
}
