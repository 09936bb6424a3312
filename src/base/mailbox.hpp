#pragma once

#include <array>
#include <atomic>

namespace encircle {

/// Passes whole values from one thread to another, and neither ever waits: a triple buffer.
/// Of several that are posted before one is fetched, only the last arrives.
template <class T>
class Mailbox {
public:
    /// The sending thread.
    void post(const T& value) noexcept {
        slots_[sending_] = value;
        sending_ = between_.exchange(sending_ | fresh) & ~fresh;
    }

    /// The receiving thread. Null if nothing is new; otherwise valid until the next call.
    const T* fetch() noexcept {
        if ((between_.load(std::memory_order_relaxed) & fresh) == 0)
            return nullptr;
        receiving_ = between_.exchange(receiving_) & ~fresh;
        return &slots_[receiving_];
    }

private:
    static constexpr unsigned fresh = 4;

    std::array<T, 3> slots_{};
    unsigned sending_ = 0, receiving_ = 1;
    std::atomic<unsigned> between_ = 2;
};

} // namespace encircle
