#pragma once

#include "base/handle.hpp"

#include <nlohmann/json_fwd.hpp>
#include <sigc++/sigc++.h>

#include <deque>
#include <functional>

namespace encircle {

/// A connection to the control socket that never waits, so a busy daemon cannot freeze the window.
class Link : public sigc::trackable {
public:
    using Answered = std::function<void(const nlohmann::json&)>;

    explicit Link(std::function<void()> lost) : lost_(std::move(lost)) {}

    /// False if no daemon listens.
    bool connect();
    bool connected() const { return static_cast<bool>(socket_); }
    bool busy() const { return !waiting_.empty(); }

    /// Answers come in the order of the requests, or never if the daemon goes.
    void ask(const nlohmann::json& request, Answered answered);

private:
    bool receive();

    std::function<void()> lost_;
    Descriptor socket_;
    std::deque<Answered> waiting_;
};

} // namespace encircle
