#include "render/eq/parametric_eq.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <algorithm>
#include <set>

namespace encircle {
namespace {

using Words = std::vector<std::string>;

/// No value here can be either a few or a few thousand, so the range settles what a comma means.
double number_in(std::string word, const char* what, const char* unit, double least, double most) {
    const auto comma = word.find(',');
    if (comma != std::string::npos && word.find('.') != std::string::npos)
        std::erase(word, comma < word.find('.') ? ',' : '.');
    else if (const auto digits = word.find_first_not_of("0123456789", comma + 1);
             comma != std::string::npos && least > 1 && comma <= 2 &&
             std::min(digits, word.size()) == comma + 4 && word[0] != '0')
        word.erase(comma, 1);
    std::replace(word.begin(), word.end(), ',', '.');
    const double value = parse_number(word, unit);
    if (value < least || value > most)
        throw Error("{} is {}, and can be {} to {} {}", what, value, least, most, unit);
    return value;
}

class FilterLine {
public:
    explicit FilterLine(Words words) : words_(std::move(words)) {}

    Section section() const {
        const std::string& type = words_[1];
        if (type == "pk" || type == "peq" || type == "modal")
            return peak_section(hertz(), gain(), required(q(), "Q"));
        if (type == "ls" || type == "lsc" || type == "hs" || type == "hsc")
            return shelf(type[0] == 'l' ? Pass::low : Pass::high, type.size() == 2);
        if (type == "lp" || type == "lpq" || type == "hp" || type == "hpq")
            return pass_section(type[0] == 'l' ? Pass::low : Pass::high, hertz(),
                                q().value_or(sqrt_half));
        if (type == "ap")
            return all_pass_section(hertz(), required(q(), "Q"));
        if (type == "bp")
            return {hertz(), 1 / q().value_or(sqrt_half), 0, 1 / q().value_or(sqrt_half), 0};
        if (type == "no")
            return {hertz(), 1 / q().value_or(30), 1, 0, 1};
        throw Error("unknown filter type \"{}\"; the types are PK, LS, LSC, HS, HSC, LP, LPQ, HP, "
                    "HPQ, BP, NO and AP",
                    type);
    }

private:
    std::optional<double> after(const char* label, const char* unit, double least,
                                double most) const {
        const auto found = std::find(words_.begin(), words_.end(), lower_case(label));
        if (found == words_.end() || found + 1 == words_.end())
            return std::nullopt;
        const bool in_kilohertz = found + 2 != words_.end() && found[2] == "khz";
        return number_in(found[1] + (in_kilohertz ? "khz" : ""), label, unit, least, most);
    }

    static double required(std::optional<double> value, const char* label) {
        if (!value)
            throw Error(
                "this filter needs its {}, as in: Filter 1: ON PK Fc 100 Hz Gain -3 dB Q 1.4",
                label);
        return *value;
    }

    double hertz() const { return required(after("Fc", "Hz", 5, 96000), "Fc"); }
    double gain() const { return required(after("Gain", "dB", -40, 30), "Gain"); }

    std::optional<double> q() const {
        if (const auto octaves = after("Oct", "", 0.01, 10))
            return 0.5 / std::sinh(std::log(2.0) / 2 * *octaves);
        return after("Q", "", 0.01, 100);
    }

    /// As in Equalizer APO: LS and HS with a slope or a Q give the corner, all others the middle.
    Section shelf(Pass side, bool by_corner) const {
        const double half = gain_from_db(gain() / 2);
        const double spread = half + 1 / half;
        std::optional<double> slope;
        if (const auto given = q())
            slope = 1 / ((1 / (*given * *given) - 2) / spread + 1);
        else if (words_.size() > 2 && words_[2] != "fc" && words_[2] != "gain")
            slope = number_in(words_[2], "the slope", "dB", 1, 12) / 12;
        const double quality =
            q().value_or(1 / std::sqrt(spread * (1 / slope.value_or(0.9) - 1) + 2));
        const double shift =
            by_corner && slope ? std::min(gain_from_db(std::abs(gain()) / 4 / *slope), 100.0) : 1;
        return shelf_section(side, side == Pass::low ? hertz() * shift : hertz() / shift, gain(),
                             quality);
    }

    Words words_;
};

/// Filters are often copied from web pages, which keep numbers and units together by no-break
/// spaces.
std::string with_plain_spaces(std::string_view line) {
    std::string plain;
    while (!line.empty()) {
        const bool no_break = line.starts_with("\u00A0");
        plain += no_break ? ' ' : line[0];
        line.remove_prefix(no_break ? 2 : 1);
    }
    return plain;
}

class Parser {
public:
    void read(std::string_view line) {
        const std::string text =
            lower_case(trimmed(with_plain_spaces(line.substr(0, line.find('#')))));
        const auto colon = text.find(':');
        const Words head = split(text.substr(0, colon), " \t");
        if (colon == std::string::npos || head.empty()) {
            if (text.starts_with("preamp") || text.find(" fc ") != std::string::npos)
                throw Error(
                    "the colon is missing, as in: Filter 1: ON PK Fc 100 Hz Gain -3 dB Q 1.4");
            return; // Equalizer APO, too, takes any other text for a comment.
        }
        const Words words = split(text.substr(colon + 1), " \t");
        static const std::set<std::string> unsupported{"include", "convolution", "copy",
                                                       "delay",   "if",          "vstplugin"};
        if (head[0].starts_with("filter"))
            read_filter(words);
        else if (head[0] == "preamp")
            read_preamp(words);
        else if (head[0] == "channel")
            read_channels(words);
        else if (head[0] == "graphiceq")
            throw Error("this is a GraphicEQ file; use the ParametricEQ.txt that comes with it");
        else if (unsupported.contains(head[0]))
            throw Error("\"{}\" is not supported; only Preamp, Filter and Channel are", head[0]);
        else if (text.find(" fc ") != std::string::npos || nearest_word(head[0], {"preamp"}))
            throw Error("unknown command \"{}\"; it should be Preamp, Filter or Channel", head[0]);
    }

    const ParametricEq& eq() const { return eq_; }
    bool found_any() const { return found_any_; }

private:
    void read_filter(const Words& words) {
        if (words.empty() || (words[0] != "on" && words[0] != "off"))
            throw Error("a filter begins with ON or OFF");
        found_any_ = true;
        if (words[0] == "on" && words.size() < 2)
            throw Error("the filter's type is missing");
        if (words[0] == "on" && words[1] != "none")
            add(FilterLine(words).section());
    }

    void read_preamp(const Words& words) {
        const double gain = gain_from_db(number_in(join(words, " "), "Preamp", "dB", -60, 30));
        found_any_ = true;
        add({1000, 2, gain, 2 * gain, gain});
    }

    void read_channels(const Words& words) {
        const auto names = [&](const char* letter, const char* number) {
            return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
                return word == letter || word == number || word == "all";
            });
        };
        selected_ = {names("l", "1"), names("r", "2")};
    }

    void add(const Section& section) {
        for (std::size_t side = 0; side < 2; ++side) {
            if (!selected_.at(side))
                continue;
            if (eq_.at(side).size() == max_eq_filters)
                throw Error("there are more than {} filters", max_eq_filters);
            eq_.at(side).push_back(section);
        }
    }

    ParametricEq eq_;
    std::array<bool, 2> selected_{true, true};
    bool found_any_ = false;
};

/// Filters that each keep their range can still pile up to a gain that overflows.
void check_total_gain(const Cascade& cascade, const std::string& file) {
    for (const auto& probe : cascade) {
        double boost = 1;
        for (const auto& section : cascade)
            boost *=
                std::max(1.0, std::abs(section.response(std::min(probe.hertz, 90000.0), 192000)));
        if (boost > gain_from_db(90))
            throw Error("{}: its filters add up to more than 90 dB near {:.0f} Hz", file,
                        probe.hertz);
    }
}

} // namespace

ParametricEq parse_parametric_eq(std::string_view text, const std::string& file) {
    Parser parser;
    for (std::size_t line = 1; !text.empty(); ++line) {
        const std::size_t end = std::min(text.find('\n'), text.size());
        try {
            parser.read(text.substr(0, end));
        } catch (const Error& error) {
            throw Error("{}:{}: {}", file, line, error.what());
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    if (!parser.found_any())
        throw Error("{}: has no Filter or Preamp line; it should be a ParametricEQ.txt of AutoEq "
                    "or Equalizer APO",
                    file);
    for (const auto& cascade : parser.eq())
        check_total_gain(cascade, file);
    return parser.eq();
}

} // namespace encircle
