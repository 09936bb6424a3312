#include "daemon/event_loop.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/timerfd.h>

namespace encircle {
namespace {

/// Reads an event's or a timer's count, which also clears it.
bool has_fired(const Descriptor& source) {
    std::uint64_t count = 0;
    return read(source.get(), &count, sizeof count) > 0;
}

} // namespace

EventLoop::EventLoop() : poller_(epoll_create1(EPOLL_CLOEXEC)) {
    if (!poller_)
        throw Error("cannot wait for events: {}", system_message(errno));
}

// One event at a time, since its action may end the source of the next.
void EventLoop::run() {
    while (!std::exchange(quitting_, false)) {
        epoll_event event{};
        if (epoll_wait(poller_.get(), &event, 1, -1) != 1)
            continue;
        try {
            const Action action = actions_.at(event.data.fd);
            action();
        } catch (const std::exception& error) {
            print_message(error.what());
        }
    }
}

Watch::Watch(EventLoop& loop, int descriptor, EventLoop::Action action)
    : loop_(loop), descriptor_(descriptor) {
    epoll_event interest{EPOLLIN, {.fd = descriptor}};
    if (epoll_ctl(loop.poller_.get(), EPOLL_CTL_ADD, descriptor, &interest) != 0)
        throw Error("cannot join the event loop: {}", system_message(errno));
    loop.actions_[descriptor] = std::move(action);
}

Watch::~Watch() {
    epoll_ctl(loop_.poller_.get(), EPOLL_CTL_DEL, descriptor_, nullptr);
    loop_.actions_.erase(descriptor_);
}

Deferred::Deferred(EventLoop& loop, EventLoop::Action action)
    : counter_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)),
      watch_(loop, counter_.get(), [this, action = std::move(action)] {
          if (has_fired(counter_))
              action();
      }) {}

void Deferred::request() noexcept {
    eventfd_write(counter_.get(), 1);
}

Timer::Timer(EventLoop& loop, EventLoop::Action action)
    : clock_(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)),
      watch_(loop, clock_.get(), [this, action = std::move(action)] {
          if (!has_fired(clock_))
              return;
          running_ = false;
          action();
      }) {}

void Timer::start(std::chrono::milliseconds delay) {
    // One nanosecond more, since a time of zero would stop it
    const itimerspec when{{}, {delay.count() / 1000, delay.count() % 1000 * 1'000'000 + 1}};
    timerfd_settime(clock_.get(), 0, &when, nullptr);
    running_ = true;
}

void Timer::stop() {
    const itimerspec never{};
    timerfd_settime(clock_.get(), 0, &never, nullptr);
    running_ = false;
}

} // namespace encircle
