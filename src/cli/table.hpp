// What the commands print.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <vector>

namespace encircle {

using Row = std::vector<std::string>;

/// To standard output, in aligned columns.
void print_table(const std::vector<Row>& rows);
void print_json(const nlohmann::json& value);

/// To standard error, after the program's name.
void print_message(const std::string& message);

} // namespace encircle
