#pragma once

#include "control/socket.hpp"
#include "daemon/session.hpp"

#include <set>

namespace encircle {

/// Brings a session what comes from outside the sound server: control requests, and changes to
/// its files. All of it shows on one descriptor, so it fits into any event loop.
class FrontDesk {
public:
    /// Throws an Error if another daemon runs.
    explicit FrontDesk(Session& session);

    int descriptor() const { return events_.get(); }

    /// To be called when the descriptor can be read. Never waits.
    void serve();

    /// To be called when the session may have taken up other files.
    void watch_files();

private:
    void include(int descriptor);
    void answer(int client);
    void note_file_changes();

    Session& session_;
    ControlListener listener_;
    Descriptor events_, file_changes_, settling_timer_;
    std::map<int, Descriptor> clients_;
    std::set<int> watches_;
    bool data_file_changed_ = false;
};

} // namespace encircle
