#include "pipewire/graph_visit.hpp"

#include "base/error.hpp"
#include "daemon/backend.hpp"

namespace encircle {
namespace {

pw_core* connected_core(Client& client) {
    pw_core* core = client.connect();
    if (core == nullptr)
        throw Error("{}", no_server_message);
    return core;
}

} // namespace

GraphVisit::GraphVisit()
    : client_(loop_), core_(connected_core(client_)), graph_(loop_, core(),
                                                             {[this] { on_changed(); }, [] {},
                                                              [this] {
                                                                  lost_ = true;
                                                                  loop_.quit();
                                                              }}),
      patience_(loop_, [this] { loop_.quit(); }) {
    settle();
    if (!settled_)
        throw Error("{}", no_server_message);
}

void GraphVisit::on_changed() {
    const std::size_t known = watched_.size();
    for (const auto& [id, node] : state().nodes)
        if (node.media_class().find("Audio") != std::string::npos &&
            watched_.insert(node.serial()).second)
            graph_.watch_volume(id);
    if (watched_.size() > known)
        return graph_.synchronise();
    settled_ = true;
    loop_.quit();
}

void GraphVisit::settle() {
    settled_ = false;
    graph_.synchronise();
    run_until([this] { return settled_; }, std::chrono::seconds(5));
}

bool GraphVisit::run_until(const std::function<bool()>& done, std::chrono::milliseconds patience) {
    for (patience_.start(patience); !done(); loop_.run())
        if (lost_ || !patience_.running())
            return false;
    return true;
}

} // namespace encircle
