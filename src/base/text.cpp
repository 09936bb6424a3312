#include "base/text.hpp"

#include "base/error.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <system_error>

namespace encircle {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

bool comma_may_group_thousands(std::string_view number) {
    const auto comma = number.find(',');
    const auto first_digit = number.find_first_of("0123456789");
    return comma != std::string_view::npos && first_digit < comma && number[first_digit] != '0' &&
           comma - first_digit <= 3 && number.size() - comma == 4;
}

} // namespace

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& letter : result)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return result;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const auto first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; start < text.size();) {
        const auto end = std::min(text.find_first_of(separators, start), text.size());
        if (end > start)
            pieces.emplace_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

std::vector<std::string> lines_of(std::string_view text) {
    std::vector<std::string> lines;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find('\n');
        lines.emplace_back(text.substr(0, end));
    }
    return lines;
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
    std::string result;
    for (const auto& word : words) {
        if (&word != words.data())
            result += separator;
        result += word;
    }
    return result;
}

std::string folded(std::string_view name) {
    std::string result = lower_case(trimmed(name));
    std::replace_if(
        result.begin(), result.end(), [](char c) { return c == '-' || c == ' '; }, '_');
    return result;
}

std::string in_one_spelling(std::string_view name) {
    std::string result = folded(name);
    for (const auto& [british, american] :
         {std::pair<std::string_view, std::string_view>{"centre", "center"},
          {"equalis", "equaliz"}})
        for (std::size_t at = 0; (at = result.find(british, at)) != std::string::npos;)
            result.replace(at, british.size(), american);
    return result;
}

std::optional<std::string> nearest_word(std::string_view word,
                                        const std::vector<std::string>& candidates) {
    const std::string typed = folded(word.substr(0, 200));
    std::optional<std::string> nearest;
    std::size_t least = std::max<std::size_t>(2, typed.size() / 3) + 1;
    for (const auto& candidate : candidates) {
        const std::size_t distance = edit_distance(typed, folded(candidate));
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

double parse_number(std::string_view text, std::string_view unit) {
    constexpr std::string_view minus_sign = "−";
    std::string number = lower_case(trimmed(text));
    if (number.starts_with(minus_sign))
        number.replace(0, minus_sign.size(), "-");
    else if (number.starts_with('+') && !number.starts_with("+-"))
        number.erase(0, 1);

    const auto end = std::min(number.find_first_not_of("0123456789.,+-e"), number.size());
    const std::string suffix(trimmed(std::string_view(number).substr(end)));
    number.resize(end);
    if (comma_may_group_thousands(number))
        throw Error("the comma in \"{}\" could mark decimals or thousands; write a point for "
                    "decimals and nothing for thousands",
                    text);
    std::replace(number.begin(), number.end(), ',', '.');

    double value = 0;
    const auto [stop, fault] = std::from_chars(number.data(), number.data() + end, value);
    if (fault != std::errc() || stop != number.data() + end || !std::isfinite(value))
        throw Error("\"{}\" is not a number", text);

    if (suffix.empty() || suffix == lower_case(unit) ||
        (unit == "degrees" && (suffix == "°" || suffix == "deg")))
        return value;
    if (unit == "m" && suffix == "cm")
        return value / 100;
    if (unit == "Hz" && suffix == "khz")
        return value * 1000;
    if (unit.empty())
        throw Error("\"{}\" should be a plain number, without a unit", text);
    throw Error("\"{}\" should be in {}", text, unit);
}

std::string printable(std::string_view text) {
    std::string result(text);
    std::replace_if(
        result.begin(), result.end(),
        [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7F; }, '?');
    return result;
}

void print_message(const std::string& message) {
    (void)std::fputs(("encircle: " + printable(message) + "\n").c_str(), stderr);
}

std::string system_message(int code) {
    return std::generic_category().message(code);
}

} // namespace encircle
