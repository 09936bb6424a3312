#include "profile/document.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "profile/settings.hpp"
#include "profile/syntax_hints.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace encircle {
namespace {

/// Each dot in a key opens a table, and toml++ walks tables by recursion.
constexpr std::size_t max_dots = 2000;

std::string_view line_of(std::string_view text, std::size_t number) {
    for (; number > 1 && text.find('\n') != std::string_view::npos; --number)
        text.remove_prefix(text.find('\n') + 1);
    return text.substr(0, text.find('\n'));
}

toml::table parse_toml(std::string_view text, const std::string& file) {
    std::size_t dots = 0;
    for (const auto& line : split(text, "\n"))
        if (!trimmed(line).starts_with('#') || line.find_first_of("\"'") != std::string::npos)
            dots += static_cast<std::size_t>(std::count(line.begin(), line.end(), '.'));
    if (dots > max_dots)
        throw Error("{}: is too intricate for a profile: it has more than {} dots", file, max_dots);
    if (text.find('\0') != std::string_view::npos)
        throw Error("{}: is not a text file; a profile is TOML", file);
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        const std::size_t line = error.source().begin.line;
        throw Error("{}:{}: {}", file, line,
                    likely_mistake(line_of(text, line), error.description()));
    }
}

struct Entry {
    toml::source_position position;
    Assignment assignment;
};

class Flattener {
public:
    explicit Flattener(const std::filesystem::path& file) : file_(file) {}

    // NOLINTNEXTLINE(misc-no-recursion): `max_dots` and toml++ bound the depth
    void visit(const toml::table& table, const std::string& prefix) {
        for (const auto& [name, node] : table) {
            const std::string key = prefix + std::string(name.str());
            const auto* inner = node.as_table();
            if (inner == nullptr) {
                add(key, node, value_of(node, key));
                continue;
            }
            if (inner->empty() && folded(prefix) == "speakers.") // Naming one adds it.
                add(key + ".enabled", node, true);
            visit(*inner, key + ".");
        }
    }

    Assignments in_text_order() {
        std::stable_sort(entries_.begin(), entries_.end(),
                         [](const Entry& a, const Entry& b) { return a.position < b.position; });
        Assignments assignments;
        for (const auto& entry : entries_)
            assignments.push_back(entry.assignment);
        return assignments;
    }

private:
    std::string place_of(const toml::node& node) const {
        return fmt::format("{}:{}", file_.string(), node.source().begin.line);
    }

    Value value_of(const toml::node& node, const std::string& key) const {
        if (const auto* flag = node.as_boolean())
            return flag->get();
        if (const auto* integer = node.as_integer())
            return static_cast<double>(integer->get());
        if (const auto* number = node.as_floating_point())
            return number->get();
        if (const auto* text = node.as_string())
            return text->get();
        if (node.is_array_of_tables())
            throw Error("{}: write [{}] with single brackets", place_of(node), key);
        throw Error("{}: {} takes one number, word or text, not {}", place_of(node), key,
                    node.is_array() ? "a list" : "a date or time");
    }

    void add(const std::string& key, const toml::node& node, Value value) {
        entries_.push_back(
            {node.source().begin, {key, std::move(value), place_of(node), file_.parent_path()}});
    }

    const std::filesystem::path& file_;
    std::vector<Entry> entries_;
};

void check_version(const Assignment& version) {
    double number = 0;
    try {
        number = parse_number(to_text(version.value));
    } catch (const Error& error) {
        throw Error("{}: version: {}", version.place, error.what());
    }
    if (number > profile_version)
        throw Error("{}: this profile has version {}, and this Encircle reads up to version {}; "
                    "update Encircle",
                    version.place, number, profile_version);
    if (number < 1)
        throw Error("{}: there is no version {}; write version = 1", version.place, number);
}

std::string literal(const Value& value) {
    const auto* text = std::get_if<std::string>(&value);
    if (text == nullptr)
        return to_text(value);
    std::string quoted = "\""; // `Domain::interpret` admits no control character.
    for (const char letter : *text) {
        if (letter == '"' || letter == '\\')
            quoted += '\\';
        quoted += letter;
    }
    return quoted + '"';
}

} // namespace

Document parse_document(std::string_view text, const std::filesystem::path& file) {
    Flattener flattener(file);
    flattener.visit(parse_toml(text, file.string()), "");
    const Assignments typed = flattener.in_text_order();

    // The version first: it explains why a newer profile's keys are unknown.
    for (const auto& assignment : typed)
        if (folded(assignment.key) == "version")
            check_version(assignment);

    Document document;
    std::map<std::string, std::string> seen;
    for (const auto& assignment : typed) {
        std::string key = folded(assignment.key);
        if (key == "extends")
            document.extends = assignment;
        else if (key != "version")
            key = document.assignments.emplace_back(interpreted(assignment)).key;
        if (const auto [first, fresh] = seen.emplace(key, assignment.place); !fresh)
            throw Error("{}: {} is set twice; it is also at {}", assignment.place, key,
                        first->second);
    }
    return document;
}

Profile parse_profile(std::string_view text, const std::string& name) {
    const Document document = parse_document(text, name);
    if (document.extends)
        throw Error("{}: a profile that is given as text cannot extend another",
                    document.extends->place);
    return with_changes({}, document.assignments);
}

std::string to_toml(const Assignments& assignments) {
    std::vector<std::pair<std::string, std::string>> sections{{"", ""}};
    for (const auto& assignment : assignments) {
        const auto dot = assignment.key.rfind('.');
        const std::string name = dot == std::string::npos ? "" : assignment.key.substr(0, dot);
        auto section = std::find_if(sections.begin(), sections.end(),
                                    [&](const auto& known) { return known.first == name; });
        if (section == sections.end())
            section = sections.emplace(section, name, fmt::format("\n[{}]\n", name));
        section->second +=
            fmt::format("{} = {}\n", assignment.key.substr(dot + 1), literal(assignment.value));
    }
    std::string text = fmt::format("version = {}\n", profile_version);
    for (const auto& section : sections)
        text += section.second;
    return text;
}

std::string to_toml(const Profile& profile) {
    Profile plain;
    for (const auto& speaker : profile.speakers)
        plain.speakers.push_back({.channel = speaker.channel, .azimuth = NAN, .elevation = NAN});
    const auto defaults = values_of(plain);
    const auto values = values_of(profile);
    Assignments differences;
    for (std::size_t index = 0; index < values.size(); ++index)
        if (values[index] != defaults[index])
            differences.push_back({values[index].first, values[index].second});
    return to_toml(differences);
}

} // namespace encircle
