#pragma once

#include "daemon/backend.hpp"
#include "pipewire/glue.hpp"

namespace encircle {

/// A program's own loop and context.
class Client {
public:
    Client();

    pw_loop* loop() const { return pw_main_loop_get_loop(main_loop_.get()); }

    /// Null if no server answers. The caller owns the connection.
    pw_core* connect() const;

    void run() const { pw_main_loop_run(main_loop_.get()); }
    void quit() const { pw_main_loop_quit(main_loop_.get()); }

    /// One look at the server; empty if none answers.
    std::optional<ServerView> look() const;

private:
    Handle<pw_main_loop, pw_main_loop_destroy> main_loop_;
    Handle<pw_context, pw_context_destroy> context_;
};

/// Whether the library in use is at least this version.
bool library_is_at_least(int major, int minor, int micro);

} // namespace encircle
