#include "pipewire/client.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "pipewire/graph.hpp"

#include <charconv>

namespace encircle {

bool library_is_at_least(int major, int minor, int micro) {
    std::vector<int> parts;
    for (const auto& part : split(pw_get_library_version(), "."))
        std::from_chars(part.data(), part.data() + part.size(), parts.emplace_back());
    return parts >= std::vector{major, minor, micro};
}

Client::Client() {
    pw_init(nullptr, nullptr);
    main_loop_.reset(pw_main_loop_new(nullptr));
    Properties properties{{PW_KEY_APP_NAME, "Encircle"}};
    // Older versions give the audio thread real-time priority only under this name.
    if (!library_is_at_least(1, 3, 81))
        properties[PW_KEY_CONFIG_NAME] = "client-rt.conf";
    if (main_loop_)
        context_.reset(pw_context_new(loop(), to_pw_properties(properties), 0));
    if (!context_)
        throw Error("cannot start PipeWire's client library: {}", system_message(errno));
}

pw_core* Client::connect() const {
    return pw_context_connect(context_.get(), nullptr, 0);
}

std::optional<ServerView> Client::look() const {
    const Handle<pw_core, pw_core_disconnect> core(connect());
    if (!core)
        return std::nullopt;
    bool complete = false;
    const Graph graph(
        core.get(),
        [&] {
            complete = true;
            quit();
        },
        [this] { quit(); });
    Timer patience(loop(), [this] { quit(); });
    patience.start(std::chrono::seconds(3));
    run();
    return complete ? std::optional(graph.view()) : std::nullopt;
}

} // namespace encircle
