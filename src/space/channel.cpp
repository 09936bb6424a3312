#include "space/channel.hpp"

#include "base/append.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "dsp/units.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace encircle {
namespace {

struct Facts {
    const char* name;
    const char* long_name;
    const char* aliases;
    Direction direction;
};

constexpr auto first_aux = static_cast<std::size_t>(Channel::AUX0);

constexpr std::array<Facts, first_aux> facts{{
    {"FL", "front-left", "left", {30, 0}},
    {"FR", "front-right", "right", {-30, 0}},
    {"FC", "front-center", "center", {0, 0}},
    {"LFE", "lfe", "subwoofer low-frequency", {0, 0}},
    {"RL", "rear-left", "BL back-left", {135, 0}},
    {"RR", "rear-right", "BR back-right", {-135, 0}},
    {"FLC", "front-left-of-center", "", {15, 0}},
    {"FRC", "front-right-of-center", "", {-15, 0}},
    {"RC", "rear-center", "back-center", {180, 0}},
    {"SL", "side-left", "", {90, 0}},
    {"SR", "side-right", "", {-90, 0}},
    {"TC", "top-center", "", {0, 90}},
    {"TFL", "top-front-left", "", {45, 45}},
    {"TFC", "top-front-center", "", {0, 45}},
    {"TFR", "top-front-right", "", {-45, 45}},
    {"TRL", "top-rear-left", "TBL top-back-left", {135, 45}},
    {"TRC", "top-rear-center", "TBC top-back-center", {180, 45}},
    {"TRR", "top-rear-right", "TBR top-back-right", {-135, 45}},
    {"RLC", "rear-left-center", "", {160, 0}},
    {"RRC", "rear-right-center", "", {-160, 0}},
    {"FLW", "front-left-wide", "WL", {60, 0}},
    {"FRW", "front-right-wide", "WR", {-60, 0}},
    {"LFE2", "lfe2", "", {0, 0}},
    {"FLH", "front-left-high", "", {30, 30}},
    {"FCH", "front-center-high", "", {0, 30}},
    {"FRH", "front-right-high", "", {-30, 30}},
    {"TFLC", "top-front-left-center", "", {20, 45}},
    {"TFRC", "top-front-right-center", "", {-20, 45}},
    {"TSL", "top-side-left", "", {90, 45}},
    {"TSR", "top-side-right", "", {-90, 45}},
    {"LLFE", "left-lfe", "", {45, 0}},
    {"RLFE", "right-lfe", "", {-45, 0}},
    {"BLC", "bottom-left-center", "BFL", {45, -30}},
    {"BRC", "bottom-right-center", "BFR", {-45, -30}},
    {"MONO", "mono", "", {0, 0}},
    {"BC", "bottom-center", "BFC", {0, -30}},
}};

std::vector<std::string> spellings(Channel channel) {
    std::vector<std::string> all;
    if (channel < Channel::AUX0)
        all = split(facts.at(index_of(channel)).aliases, " ");
    all.insert(all.begin(), {name_of(channel), long_name_of(channel)});
    return all;
}

} // namespace

double angle_between(Direction one, Direction other) {
    const double a = radians(one.elevation);
    const double b = radians(other.elevation);
    const double cosine =
        std::sin(a) * std::sin(b) +
        std::cos(a) * std::cos(b) * std::cos(radians(one.azimuth - other.azimuth));
    return degrees(std::acos(std::clamp(cosine, -1.0, 1.0)));
}

std::optional<Channel> find_channel(std::string_view name) {
    static const auto by_name = [] {
        std::map<std::string, Channel> all;
        for (std::size_t index = 0; index < channel_count; ++index)
            for (const auto& spelling : spellings(static_cast<Channel>(index)))
                all.emplace(in_one_spelling(spelling), static_cast<Channel>(index));
        return all;
    }();
    const auto found = by_name.find(in_one_spelling(name));
    return found != by_name.end() ? std::optional(found->second) : std::nullopt;
}

Channel parse_channel(std::string_view name) {
    if (const auto channel = find_channel(name))
        return *channel;
    std::vector<std::string> known;
    for (const auto& row : facts)
        append(known, {row.name, row.long_name});
    if (const auto nearest = nearest_word(name, known))
        throw Error("unknown channel \"{}\"; did you mean {}?", name, *nearest);
    throw Error("unknown channel \"{}\"; use a name such as FL, FC, LFE, SR, TRL or AUX0", name);
}

Channels parse_channels(std::string_view list) {
    Channels channels;
    for (const auto& name : split(list, "[], \t\n\""))
        channels.push_back(parse_channel(name));
    return channels;
}

std::string name_of(Channel channel) {
    return channel < Channel::AUX0 ? facts.at(index_of(channel)).name
                                   : fmt::format("AUX{}", index_of(channel) - first_aux);
}

std::string names_of(const Channels& channels, std::string_view separator) {
    std::vector<std::string> names;
    for (const Channel channel : channels)
        names.push_back(name_of(channel));
    return join(names, separator);
}

std::string long_name_of(Channel channel) {
    return channel < Channel::AUX0 ? facts.at(index_of(channel)).long_name
                                   : lower_case(name_of(channel));
}

bool is_lfe(Channel channel) {
    return channel == Channel::LFE || channel == Channel::LFE2 || channel == Channel::LLFE ||
           channel == Channel::RLFE;
}

std::optional<Direction> usual_direction(Channel channel) {
    if (channel >= Channel::AUX0)
        return std::nullopt;
    return facts.at(index_of(channel)).direction;
}

std::optional<Channel> surround_twin(Channel channel) {
    using enum Channel;
    for (const auto& [rear, side] : {std::pair{RL, SL}, std::pair{RR, SR}})
        if (channel == rear || channel == side)
            return channel == rear ? side : rear;
    return std::nullopt;
}

bool contains(const Channels& channels, Channel channel) {
    return std::find(channels.begin(), channels.end(), channel) != channels.end();
}

bool is_height(Channel channel) {
    return usual_direction(channel).value_or(Direction{}).elevation > 0;
}

bool has_height(const Channels& channels) {
    return std::ranges::any_of(channels, is_height);
}

Channels customary_channels(std::size_t count) {
    using enum Channel;
    const std::array<Channels, 9> by_count{{{},
                                            {MONO},
                                            {FL, FR},
                                            {FL, FR, FC},
                                            {FL, FR, RL, RR},
                                            {FL, FR, FC, RL, RR},
                                            {FL, FR, FC, LFE, RL, RR},
                                            {FL, FR, FC, LFE, RC, SL, SR},
                                            {FL, FR, FC, LFE, RL, RR, SL, SR}}};
    return count < by_count.size() ? by_count.at(count) : Channels{};
}

Channels surround_sink_channels() {
    using enum Channel;
    return {FL, FR, FC, LFE, RL, RR, SL, SR, TFL, TFR, TRL, TRR};
}

} // namespace encircle
