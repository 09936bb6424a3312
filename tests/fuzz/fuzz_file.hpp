#pragma once

#include <filesystem>
#include <fstream>

namespace encircle {

/// For readers that take a path. tools/fuzz runs each fuzzer in a folder of its own.
inline std::filesystem::path fuzz_file(std::string_view bytes) {
    std::ofstream("input", std::ios::binary) << bytes;
    return "input";
}

} // namespace encircle
