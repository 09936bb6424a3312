#pragma once

#include "hrtf/head.hpp"
#include "hrtf/sofa_variables.hpp"

namespace encircle {

/// One measurement for each emitter in each of the file's, placed as the listener saw it.
Head head_from(const SofaVariables& variables);

} // namespace encircle
