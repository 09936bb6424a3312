// What the commands print.
#pragma once

#include "base/text.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <vector>

namespace encircle {

using Row = std::vector<std::string>;

/// To standard output, in aligned columns.
void print_table(const std::vector<Row>& rows);
void print_json(const nlohmann::json& value);

} // namespace encircle
