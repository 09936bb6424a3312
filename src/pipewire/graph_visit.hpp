#pragma once

#include "pipewire/client.hpp"
#include "pipewire/graph.hpp"

#include <set>

namespace encircle {

/// A command's own connection to PipeWire, which also knows the volume of every node. Its loop
/// runs only inside `settle` and `run_until`.
class GraphVisit {
public:
    /// Throws an Error if no server answers.
    GraphVisit();

    EventLoop& loop() { return loop_; }
    pw_core* core() const { return core_.get(); }
    Graph& graph() { return graph_; }
    const GraphState& state() const { return graph_.state(); }
    bool lost() const { return lost_; }

    /// Until the server has dealt with all that was sent to it, and has told of the outcome.
    void settle();

    /// Until `done`, which is asked after each change of the graph and each `loop().quit()`.
    /// False if time ran out or the server went first.
    bool run_until(const std::function<bool()>& done, std::chrono::milliseconds patience);

private:
    void on_changed();

    EventLoop loop_;
    Client client_;
    Handle<pw_core, pw_core_disconnect> core_;
    Graph graph_;
    Timer patience_;
    std::set<std::string> watched_; ///< Serials
    bool settled_ = false, lost_ = false;
};

} // namespace encircle
