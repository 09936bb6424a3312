// The daemon's host as a PipeWire module; conf/encircle.conf shows how it is loaded.
#include "base/error.hpp"
#include "base/text.hpp"
#include "config.hpp"
#include "daemon/front_desk.hpp"
#include "pipewire/backend.hpp"

#include <pipewire/impl.h>

namespace encircle {
namespace {

/// Any argument that is not an option is a setting.
RunOptions options_from(const char* arguments) {
    const Handle<pw_properties, pw_properties_free> parsed(
        pw_properties_new_string(arguments != nullptr ? arguments : ""));
    RunOptions options;
    for (const auto& [key, value] : to_properties(parsed ? &parsed->dict : nullptr)) {
        if (key == "profile")
            options.profile = value;
        else if (key == "target")
            options.target = value;
        else if (key == "default")
            options.take_default = spa_atob(value.c_str());
        else if (key == "smart")
            options.smart = spa_atob(value.c_str());
        else
            options.changes.push_back({key, value, "the module's args"});
    }
    return options;
}

void log_message(const std::string& message) {
    pw_log_warn("encircle: %s", message.c_str());
}

class Module {
public:
    Module(pw_impl_module* module, const char* arguments)
        : context_(pw_impl_module_get_context(module)), loop_(pw_context_get_main_loop(context_)),
          session_(options_from(arguments), Session::Surroundings::of_this_user(), log_message),
          desk_(session_), requests_(loop_, desk_.descriptor(), [this] { desk_.serve(); }),
          connect_(loop_, [this] { connect(); }) {
        static constexpr pw_impl_module_events events{
            .version = PW_VERSION_IMPL_MODULE_EVENTS,
            .destroy = [](void* self) { delete static_cast<Module*>(self); }};
        pw_impl_module_add_listener(module, hook_.get(), &events, this);
        // A context that ends destroys its connections before its modules, so leave before that.
        static constexpr pw_context_events context_events{
            .version = PW_VERSION_CONTEXT_EVENTS,
            .destroy = [](void* self) { static_cast<Module*>(self)->host_.reset(); }};
        pw_context_add_listener(context_, context_hook_.get(), &context_events, this);
        connect_.start(std::chrono::milliseconds(1)); // Once the server's loop runs
    }

private:
    void connect() {
        constexpr std::chrono::milliseconds pause(250);
        host_.reset();
        pw_core* core = pw_context_connect(context_, nullptr, 0);
        if (core == nullptr) {
            connect_.start(pause);
            return;
        }
        host_.emplace(loop_, core, session_,
                      PipeWireBackend::Events{[this](const ServerView&) { desk_.watch_files(); },
                                              [this, pause] { connect_.start(pause); },
                                              log_message});
    }

    pw_context* context_;
    pw_loop* loop_;
    Session session_;
    FrontDesk desk_;
    Watch requests_;
    Timer connect_;
    std::optional<PipeWireBackend> host_;
    Hook hook_, context_hook_;
};

} // namespace
} // namespace encircle

// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): PipeWire's name
extern "C" SPA_EXPORT int pipewire__module_init(pw_impl_module* module, const char* arguments) {
    try {
        new encircle::Module(module, arguments); // It deletes itself when the module ends.
        return 0;
    } catch (const std::exception& error) {
        pw_log_error("encircle: %s", error.what());
        return -EINVAL;
    }
}
