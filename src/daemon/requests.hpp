#pragma once

#include "daemon/session.hpp"

#include <nlohmann/json_fwd.hpp>

namespace encircle {

/// Carries out one message of the control socket. A failure is answered as {"error": words}.
nlohmann::json answer_request(Session& session, const std::string& message);

} // namespace encircle
