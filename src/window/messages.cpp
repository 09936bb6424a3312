// A message arrives with its blanks filled in, often with other messages. So it is matched against
// the phrases of the translation that have blanks, and taken apart again. That way the daemon's own
// words stay the same for scripts and logs, in whatever language its clients are.
#include "window/messages.hpp"

#include "base/paths.hpp"
#include "base/text.hpp"
#include "window/wording.hpp"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <locale>
#include <sstream>

namespace encircle {
namespace {

constexpr const char* text_domain = "encircle";

/// A phrase such as "{}: cannot write: {}".
struct Pattern {
    explicit Pattern(std::string text) : phrase(std::move(text)) {
        for (std::size_t at = 0; at < phrase.size(); ++at) {
            const char letter = phrase[at];
            const std::size_t end = phrase.find('}', at);
            if ((letter == '{' || letter == '}') && phrase[at + 1] == letter) {
                words.back() += phrase[at++];
            } else if (letter != '{' || end == std::string::npos) {
                words.back() += letter;
            } else { // A translation may number its blanks, to change their order.
                const bool is_numbered = g_ascii_isdigit(phrase[at + 1]);
                blanks.push_back(is_numbered ? static_cast<std::size_t>(phrase[at + 1] - '0')
                                             : blanks.size());
                words.emplace_back();
                at = end;
            }
        }
    }

    std::size_t length() const { return join(words, "").size(); }

    /// What stands in its blanks, if `message` has this form.
    std::optional<std::vector<std::string>> match(std::string_view message) const {
        if (message.size() < length() || !message.starts_with(words.front()) ||
            !message.ends_with(words.back()))
            return std::nullopt;
        message.remove_prefix(words.front().size());
        message.remove_suffix(words.back().size());
        std::vector<std::string> fillings;
        for (std::size_t index = 1; index + 1 < words.size(); ++index) {
            const std::size_t place = message.find(words[index]);
            if (place == std::string_view::npos)
                return std::nullopt;
            fillings.emplace_back(message.substr(0, place));
            message.remove_prefix(place + words[index].size());
        }
        fillings.emplace_back(message);
        return fillings;
    }

    std::string phrase;
    std::vector<std::string> words{""}; ///< Before, between and after the blanks
    std::vector<std::size_t> blanks;
};

/// The longest first.
std::vector<Pattern>& known_patterns() {
    static std::vector<Pattern> patterns;
    return patterns;
}

/// gettext has no call that lists its phrases. Its manual gives the format of an MO file.
std::vector<std::string> phrases_in(const std::filesystem::path& file) {
    constexpr std::uint32_t magic = 0x950412DE;
    std::ostringstream stream;
    stream << std::ifstream(file, std::ios::binary).rdbuf();
    const std::string bytes = stream.str();
    const auto word_at = [&bytes](std::size_t place) {
        std::uint32_t word = 0;
        if (place + sizeof word <= bytes.size())
            std::memcpy(&word, &bytes[place], sizeof word);
        return word;
    };
    const auto number_at = [&](std::size_t place) -> std::size_t {
        return word_at(0) == magic ? word_at(place) : GUINT32_SWAP_LE_BE(word_at(place));
    };
    std::vector<std::string> phrases;
    const std::size_t count = number_at(0) == magic ? std::min(number_at(8), bytes.size()) : 0;
    for (std::size_t index = 0; index < count; ++index)
        if (const std::size_t entry = number_at(12) + 8 * index;
            number_at(entry + 4) < bytes.size())
            phrases.push_back(bytes.substr(number_at(entry + 4), number_at(entry)));
    return phrases;
}

struct Piece {
    std::string text;
    bool is_done;
};

/// One step of translating `text`: what is done, between shorter texts that are still to do.
std::vector<Piece> taken_apart(const std::string& text) {
    if (text.find(' ') == std::string::npos) // A name or a number
        return {{text, true}};
    if (const std::string whole = translated(text).raw(); whole != text)
        return {{whole, true}};
    for (const Pattern& pattern : known_patterns()) {
        const auto fillings = pattern.match(text);
        if (!fillings)
            continue;
        // A file and a line, or a key, stay in front whatever the order of the translation.
        if (const std::size_t place = fillings->front().rfind(": ");
            pattern.words[0].empty() && place != std::string::npos)
            return {{text.substr(0, place), false}, {": ", true}, {text.substr(place + 2), false}};
        const Pattern translation(translated(pattern.phrase).raw());
        std::vector<Piece> pieces{{translation.words[0], true}};
        for (std::size_t index = 0; index < translation.blanks.size(); ++index) {
            if (translation.blanks[index] < fillings->size())
                pieces.push_back({(*fillings)[translation.blanks[index]], false});
            pieces.push_back({translation.words[index + 1], true});
        }
        return pieces;
    }
    const std::size_t place = text.find(": "); // After a file and a line, or a key
    if (place == std::string::npos)
        return {{text, true}};
    return {{text.substr(0, place + 2), true}, {text.substr(place + 2), false}};
}

std::string translated_line(const std::string& line) {
    std::string done;
    for (std::vector<Piece> open{{line, false}}; !open.empty();) {
        const Piece piece = std::move(open.back());
        open.pop_back();
        const auto parts = piece.is_done ? std::vector<Piece>{} : taken_apart(piece.text);
        done += piece.is_done ? piece.text : "";
        open.insert(open.end(), parts.rbegin(), parts.rend());
    }
    return done;
}

const Field* field_called(const std::string& word, const FieldTable& fields) {
    const bool of_speaker = word.starts_with("speakers.");
    const auto& table = of_speaker ? fields.of_speaker : fields.of_profile;
    const auto found =
        std::ranges::find(table, of_speaker ? word.substr(word.rfind('.') + 1) : word, &Field::key);
    return found != table.end() && word.find('.') != std::string::npos ? &*found : nullptr;
}

std::string with_titles(const std::string& line, const FieldTable& fields) {
    const bool is_about_a_file = line.find('/') != std::string::npos; // It quotes that as it is.
    if (line.find(".toml:") != std::string::npos) // It is the key that has to be found in there.
        return line;
    std::string plain;
    const Field* subject = nullptr;
    bool after_a_channel = false;
    for (const std::string& token : split(line, " ")) {
        const std::size_t end = token.find_last_not_of(",;:.") + 1;
        std::string word = token.substr(0, end);
        const bool is_channel = !is_about_a_file && channel_title(word).raw() != word;
        if (const Field* field = field_called(word, fields); field != nullptr) {
            subject = field;
            word = Glib::ustring::compose(_("“%1”"), translated(field->title));
        } else if (is_channel) {
            word = channel_title(word);
        } else if (subject != nullptr && !is_about_a_file &&
                   std::ranges::count(subject->domain.words, word) > 0) {
            word = Glib::ustring::compose(_("“%1”"), title_of_word(word, subject->domain));
        }
        plain += plain.empty() ? "" : after_a_channel && is_channel ? ", " : " ";
        plain += word + token.substr(end);
        after_a_channel = is_channel && end == token.size();
    }
    return plain;
}

} // namespace

void use_the_users_language() {
    try {
        std::locale::global(std::locale("")); // For numbers in composed strings
    } catch (const std::runtime_error&) {     // That locale is not installed.
    }
    const char* named = std::getenv("TEXTDOMAINDIR");
    const std::filesystem::path folder = named != nullptr ? named : translations_folder();
    bindtextdomain(text_domain, folder.c_str());
    bind_textdomain_codeset(text_domain, "UTF-8");
    textdomain(text_domain);

    constexpr std::size_t shortest_telling_pattern = 6; // "{}: {}" would fit nearly anything.
    auto& patterns = known_patterns();
    for (const char* const* language = g_get_language_names(); *language != nullptr; ++language)
        for (auto& phrase : phrases_in(folder / *language / "LC_MESSAGES" / "encircle.mo"))
            if (Pattern pattern(std::move(phrase));
                !pattern.blanks.empty() && pattern.length() >= shortest_telling_pattern)
                patterns.push_back(std::move(pattern));
    std::ranges::stable_sort(patterns, std::greater(), &Pattern::length);
}

Glib::ustring in_plain_words(const std::string& message, const FieldTable& fields) {
    std::string text = Glib::ustring(message).make_valid().raw();
    for (const std::string_view place : {"encircle: ", "set: "})
        if (text.starts_with(place))
            text.erase(0, place.size());
    auto lines = lines_of(text);
    for (auto& line : lines)
        line = with_titles(translated_line(line), fields);
    return join(lines, "\n");
}

Glib::ustring as_sentence(const std::string& message, const FieldTable& fields) {
    Glib::ustring text = in_plain_words(message, fields);
    if (text.find(' ') > text.find_first_of("./:")) // It starts with a file's name.
        return text;
    return text.substr(0, 1).uppercase() + text.substr(std::min<std::size_t>(1, text.size()));
}

} // namespace encircle
