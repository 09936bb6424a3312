#pragma once

#include "base/handle.hpp"
#include "daemon/device.hpp"

#include <pulse/pulseaudio.h>

#include <functional>

namespace encircle {

/// A connection to PulseAudio whose calls wait for their answers.
class PulseConnection {
public:
    struct Sink {
        std::uint32_t index;
        Device device;
        pa_cvolume volume;
        bool muted, running;
    };
    struct Input {
        std::uint32_t index, sink, module;
        std::string application;
        std::size_t channels;
    };
    struct Module {
        std::uint32_t index;
        std::string arguments;
    };
    struct About {
        std::string name, version, default_sink;
    };

    /// Null unless PulseAudio itself answers; PipeWire's imitation does not count.
    static std::unique_ptr<PulseConnection> open();
    PulseConnection(const PulseConnection&) = delete;
    PulseConnection& operator=(const PulseConnection&) = delete;
    ~PulseConnection();

    /// `changed` is then called on another thread for every event, and if the connection breaks.
    void subscribe(std::function<void()> changed);
    bool alive();

    About about();
    std::vector<Sink> sinks();
    std::vector<Input> inputs();
    std::vector<Module> modules();

    /// Throws an Error if the server refuses.
    std::uint32_t load_module(const char* name, const std::string& arguments);
    void unload_module(std::uint32_t index);
    bool move_input(std::uint32_t input, const std::string& sink);
    void set_default(const std::string& sink);
    void set_volume(const std::string& sink, const pa_cvolume& volume, bool muted);

private:
    PulseConnection();

    /// Starts an operation under the lock, and waits for its end.
    void perform(const std::function<pa_operation*(pa_context*)>& start);

    template <class Item, class Info, class Request>
    std::vector<Item> list(Request request, Item (*convert)(const Info&));

    Handle<pa_threaded_mainloop, pa_threaded_mainloop_free> loop_;
    Handle<pa_context, pa_context_unref> context_;
    std::function<void()> changed_;
};

/// `text` as one value among a module's arguments, whatever it holds.
std::string module_value(std::string_view text);

std::string pulse_channel_map(const Channels& channels);

} // namespace encircle
