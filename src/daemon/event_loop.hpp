// The daemon's one loop. All of it belongs to one thread, except `Deferred::request`.
#pragma once

#include "base/handle.hpp"

#include <chrono>
#include <functional>
#include <map>

namespace encircle {

class EventLoop {
public:
    using Action = std::function<void()>;

    EventLoop();

    /// Until `quit`. An action that throws is reported, and the loop goes on.
    void run();
    void quit() { quitting_ = true; }

private:
    friend class Watch;

    Descriptor poller_;
    std::map<int, Action> actions_;
    bool quitting_ = false;
};

/// Runs its action whenever a descriptor can be read. The action may destroy it.
class Watch {
public:
    Watch(EventLoop& loop, int descriptor, EventLoop::Action action);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

private:
    EventLoop& loop_;
    int descriptor_;
};

/// Runs its action once, soon after any number of requests.
class Deferred {
public:
    Deferred(EventLoop& loop, EventLoop::Action action);

    /// Any thread, the audio thread too.
    void request() noexcept;

private:
    Descriptor counter_;
    Watch watch_;
};

class Timer {
public:
    Timer(EventLoop& loop, EventLoop::Action action);

    /// Fires once, in place of any earlier start.
    void start(std::chrono::milliseconds delay);
    void stop();
    bool running() const { return running_; }

private:
    Descriptor clock_;
    Watch watch_;
    bool running_ = false;
};

} // namespace encircle
