// The variables of a SOFA file (AES69), apart from the library that read them.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace encircle {

/// In all variables together: 256 MiB in memory, however well the file is compressed.
constexpr std::size_t max_sofa_values = std::size_t{1} << 26;

struct SofaVariable {
    std::string dimensions; ///< One letter for each, the slowest first, such as "MRN"
    std::vector<float> values;
    std::string type; ///< Of coordinates: "cartesian" or "spherical"
};

struct SofaVariables {
    std::map<char, std::size_t> sizes;
    std::map<std::string, SofaVariable> named;
};

// Their errors do not name the file.
SofaVariables read_with_libmysofa(const std::filesystem::path& file);

/// Loads libnetcdf, which is too large to link for the few files that need it. Empty if it is not
/// installed.
std::optional<SofaVariables> read_with_netcdf(const std::filesystem::path& file);

} // namespace encircle
