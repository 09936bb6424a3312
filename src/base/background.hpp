#pragma once

#include <functional>
#include <future>
#include <thread>

namespace encircle {

/// One piece of work on a thread of its own. All methods belong to the thread that owns this.
template <class Result>
class Background {
public:
    /// `finished` is called on the other thread, once `ready` holds.
    template <class Work>
    Background(Work work, std::function<void()> finished) {
        std::packaged_task<Result()> task(std::move(work));
        result_ = task.get_future();
        thread_ = std::jthread([task = std::move(task), finished = std::move(finished)]() mutable {
            task();
            finished();
        });
    }

    bool ready() const {
        return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    }

    /// Once. It waits if need be, and throws what the work threw.
    Result take() { return result_.get(); }

private:
    std::future<Result> result_;
    std::jthread thread_;
};

} // namespace encircle
