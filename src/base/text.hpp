// Text as people type it. Nothing here depends on the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace encircle {

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);

/// The non-empty pieces between any of the `separators`.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// Empty ones too, so that joining them with "\n" gives the text again.
std::vector<std::string> lines_of(std::string_view text);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// Lower case, with '-' and ' ' read as '_': the form in which names are compared.
std::string folded(std::string_view name);

/// The same, with the British spellings that our names could have turned into the American ones.
std::string in_one_spelling(std::string_view name);

/// The candidate that `word` most likely misspells, if any is close.
std::optional<std::string> nearest_word(std::string_view word,
                                        const std::vector<std::string>& candidates);

/// Reads "-3", "+2.4" or "2,4", optionally followed by `unit`. Throws an Error with the cause,
/// also for "1,000", whose comma could mean either thing.
double parse_number(std::string_view text, std::string_view unit = "");

/// `text` with control characters replaced, so that it cannot steer a terminal.
std::string printable(std::string_view text);

/// To standard error, after the program's name.
void print_message(const std::string& message);

/// The words for an `errno` value.
std::string system_message(int code);

} // namespace encircle
