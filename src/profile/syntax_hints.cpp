#include "profile/syntax_hints.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace encircle {
namespace {

bool has(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

std::string value_mistake(std::string_view key, std::string_view value) {
    if (value.starts_with('"') || value.starts_with('\'')) {
        if (value.find(value[0], 1) == std::string_view::npos)
            return "the closing quote is missing";
        if (has(value, "\\"))
            return "between double quotes a backslash starts an escape; write paths with /";
        return "nothing but a # comment may follow the closing quote";
    }
    value = trimmed(value.substr(0, value.find('#')));
    const std::string word = lower_case(value);
    if (value.empty())
        return fmt::format("{} has no value", key);
    if (word == "true" || word == "false")
        return fmt::format("write {} in lower case", word);
    if (has(value, ";") || has(value, "//"))
        return "a comment starts with #";
    if (value.ends_with(','))
        return "no comma follows a value";
    if (value.starts_with('[') || value.starts_with('{'))
        return {};
    if (has(value, ",") && value.find_first_not_of("+-0123456789,") == std::string_view::npos) {
        std::string mended(value);
        std::replace(mended.begin(), mended.end(), ',', '.');
        return fmt::format("decimals take a point: {} = {}", key, mended);
    }
    return fmt::format("anything but a plain number needs quotes: {} = \"{}\"", key, value);
}

std::string mistake_in(std::string_view line) {
    if (has(line, "“") || has(line, "”") || has(line, "„") || has(line, "‘") || has(line, "’"))
        return "these are typographic quotes; use plain \" ones";
    if (has(line, "\u00A0"))
        return "the line holds a no-break space; type a plain space in its place";
    if (line.starts_with(';') || line.starts_with("//"))
        return "a comment starts with #";
    if (line.starts_with('['))
        return has(line, "]")
                   ? "a section is written like [upmix] or [speakers.RL], alone on its line"
                   : "the closing ] is missing";
    const auto equals = line.find('=');
    if (equals == std::string_view::npos)
        return line.empty() ? "" : "a setting is written key = value";
    const auto key = trimmed(line.substr(0, equals));
    if (key.empty() || has(key, " "))
        return "a key is one word, such as height_split";
    return value_mistake(key, trimmed(line.substr(equals + 1)));
}

} // namespace

std::string likely_mistake(std::string_view line, std::string_view complaint) {
    line = trimmed(line.substr(0, 200));
    if (has(complaint, "redefine"))
        return fmt::format("\"{}\" comes twice; keep one", trimmed(line.substr(0, line.find('='))));
    const std::string mistake = mistake_in(line);
    return mistake.empty() ? std::string(complaint) : mistake;
}

} // namespace encircle
