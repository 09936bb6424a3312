#pragma once

#include "daemon/control_server.hpp"
#include "daemon/session.hpp"

namespace encircle {

/// Carries out one message of the control socket. A failure is answered as {"error": words}.
/// `stop` ends the daemon.
void answer_request(Session& session, const std::string& message,
                    const ControlServer::Respond& respond, const std::function<void()>& stop = {});

} // namespace encircle
