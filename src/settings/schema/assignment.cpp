#include "settings/schema/assignment.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "settings/schema/table.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace encircle {
namespace {

template <class Owner>
const Setting<Owner>* find_setting(const std::vector<Setting<Owner>>& table, std::string_view key) {
    auto found = std::ranges::find(table, key, &Setting<Owner>::key);
    if (found == table.end())
        found = std::ranges::find(table, in_one_spelling(key),
                                  [](const auto& setting) { return in_one_spelling(setting.key); });
    return found != table.end() ? &*found : nullptr;
}

std::string last_part(const std::string& key) {
    return key.substr(key.rfind('.') + 1);
}

[[noreturn]] void reject_key(const std::string& key, Channel speaker) {
    std::vector<std::string> keys;
    for (const auto& setting : speaker_settings())
        keys.push_back(speaker_key(speaker, setting.key));
    for (const auto& setting : profile_settings())
        keys.push_back(setting.key);

    const std::string name = folded(last_part(key));
    if (key.find('.') != std::string::npos && (name == "extends" || name == "version"))
        throw Error("unknown key \"{}\"; {} belongs at the top, before any [section]", key, name);
    auto nearest = nearest_word(key, keys);
    for (const auto& known : keys) // The right name in the wrong section
        if (!nearest && nearest_word(name, {last_part(known)}) == name)
            nearest = known;
    if (!nearest)
        nearest = nearest_word(key, {"extends", "version"});
    if (nearest)
        throw Error("unknown key \"{}\"; did you mean \"{}\"?", key, *nearest);
    throw Error("unknown key \"{}\"; `encircle settings` lists them all", key);
}

/// What a key names: a setting of the profile, or one of a loudspeaker.
struct Target {
    explicit Target(const std::string& typed) : Target(split(typed, ".")) {
        if (key.empty())
            reject_key(typed, channel);
    }

    /// It leaves `key` empty if there is no such setting, and throws only for an unknown channel.
    explicit Target(std::vector<std::string> parts) {
        if (parts.size() == 3 && folded(parts[0]) == "speakers") {
            channel = parse_channel(parts[1]);
            of_speaker = find_setting(speaker_settings(), folded(parts[2]));
        } else {
            std::transform(parts.begin(), parts.end(), parts.begin(), folded);
            of_profile = find_setting(profile_settings(), join(parts, "."));
        }
        if (of_speaker != nullptr)
            key = speaker_key(channel, of_speaker->key);
        else if (of_profile != nullptr)
            key = of_profile->key;
    }

    const Domain& domain() const { return of_speaker ? of_speaker->domain : of_profile->domain; }

    std::string key;
    const Setting<Profile>* of_profile = nullptr;
    const Setting<Speaker>* of_speaker = nullptr;
    Channel channel = Channel::FL;
};

Speaker& speaker_for(Layout& layout, Channel channel) {
    const auto place = std::find_if(layout.begin(), layout.end(),
                                    [&](const Speaker& other) { return other.channel >= channel; });
    if (place != layout.end() && place->channel == channel)
        return *place;
    return *layout.insert(place, usual_speaker(channel));
}

/// Checks a layout as a whole, and blames the latest change to the loudspeaker at fault.
class LayoutCheck {
public:
    explicit LayoutCheck(const Layout& before) {
        for (const auto& speaker : before)
            placed_.insert(speaker.channel);
    }

    void note(const Target& target, const std::string& place) {
        latest_[target.channel] = {++changes_, place};
        if (target.of_speaker->key == "azimuth" || target.of_speaker->key == "elevation")
            placed_.insert(target.channel);
    }

    void run(Layout layout) {
        if (changes_ == 0)
            return;
        const Channels all = channels_of(layout);
        std::erase_if(layout, [](const Speaker& speaker) { return !speaker.enabled; });
        if (layout.size() > max_speakers)
            throw Error("{}: that makes {} loudspeakers, and the limit is {}", blame(all),
                        layout.size(), max_speakers);
        check_wiring(layout);
        std::erase_if(layout, [](const Speaker& speaker) { return speaker.is_subwoofer(); });
        if (layout.empty())
            throw Error("{}: that leaves no loudspeaker other than a subwoofer", blame(all));
        for (const auto& speaker : layout)
            check_placed(speaker.channel);
        for (auto one = layout.begin(); one != layout.end(); ++one)
            for (auto other = one + 1; other != layout.end(); ++other)
                if (angle_between(one->direction(), other->direction()) < 1)
                    throw Error("{}: {} and {} are in one place, at azimuth {} and elevation {} "
                                "(azimuth is positive to the left, negative to the right)",
                                blame({one->channel, other->channel}), name_of(one->channel),
                                name_of(other->channel), one->azimuth, one->elevation);
    }

private:
    void check_wiring(const Layout& layout) {
        for (auto one = layout.begin(); one != layout.end(); ++one)
            for (auto other = one + 1; other != layout.end(); ++other)
                if (one->output() == other->output() && one->device == other->device)
                    throw Error("{}: {} and {} are both wired to {}; to swap two loudspeakers, set "
                                "wired_to for both at once",
                                blame({one->channel, other->channel}), name_of(one->channel),
                                name_of(other->channel), name_of(one->output()));
    }

    void check_placed(Channel channel) {
        if (placed_.contains(channel))
            return;
        if (channel == Channel::BC)
            throw Error("{}: BC is the back centre to ffmpeg and the bottom centre to PipeWire; "
                        "write RC for the first, or give an elevation for the second",
                        blame({channel}));
        if (!usual_direction(channel))
            throw Error("{}: {} has no usual place; give its azimuth", blame({channel}),
                        name_of(channel));
    }

    std::string blame(const Channels& suspects) {
        std::pair<int, std::string> latest;
        for (const Channel channel : suspects)
            latest = std::max(latest, latest_[channel]);
        return latest.second;
    }

    int changes_ = 0;
    std::map<Channel, std::pair<int, std::string>> latest_;
    std::set<Channel> placed_;
};

} // namespace

Assignment parse_assignment(std::string_view text, std::string place) {
    const auto equals = text.find('=');
    if (equals == std::string_view::npos)
        throw Error("{}: \"{}\" should be KEY=VALUE, such as upmix.rear=-3", place, text);
    std::string_view value = trimmed(text.substr(equals + 1));
    if (value.size() >= 2 && value.front() == '"' && value.back() == '"')
        value = value.substr(1, value.size() - 2);
    return {std::string(trimmed(text.substr(0, equals))), std::string(value), std::move(place)};
}

std::optional<std::string> exact_key(const std::string& typed) try {
    const std::string key = Target(split(typed, ".")).key;
    return key.empty() ? std::nullopt : std::optional(key);
} catch (const Error&) {
    return std::nullopt;
}

std::optional<Channel> speaker_named_by(const std::string& key) {
    const Target target(key);
    return target.of_speaker != nullptr ? std::optional(target.channel) : std::nullopt;
}

const Domain& domain_of(const std::string& key) {
    return Target(key).domain();
}

const Scope& scope_of(const std::string& key) {
    const Target target(key);
    return target.of_speaker != nullptr ? target.of_speaker->scope : target.of_profile->scope;
}

Assignment interpreted(const Assignment& typed) {
    std::string subject;
    try {
        const Target target(typed.key);
        subject = target.key;
        return {target.key, target.domain().interpret(typed.value, typed.folder), typed.place};
    } catch (const Error& error) {
        throw subject.empty() ? Error("{}: {}", typed.place, error.message())
                              : Error("{}: {}: {}", typed.place, subject, error.message());
    }
}

Profile with_changes(Profile profile, const Assignments& changes) {
    LayoutCheck check(profile.speakers);
    for (const auto& typed : changes) {
        const Assignment change = interpreted(typed);
        const Target target(change.key);
        if (target.of_profile != nullptr) {
            target.of_profile->set(profile, change.value);
        } else {
            target.of_speaker->set(speaker_for(profile.speakers, target.channel), change.value);
            check.note(target, change.place);
        }
    }
    check.run(profile.speakers);
    return profile;
}

std::vector<std::pair<Assignment, Message>> drop_conflicts(const Profile& profile,
                                                           Assignments& changes) {
    const auto fault_in = [&](const Assignments& some) -> Message {
        try {
            with_changes(profile, some);
            return {};
        } catch (const Error& error) {
            return error.message();
        }
    };
    const Message fault = fault_in(changes);
    if (fault.empty())
        return {};
    std::vector<std::pair<Assignment, Message>> dropped;
    for (auto change = changes.rbegin(); change != changes.rend(); ++change) {
        if (!speaker_named_by(change->key))
            continue;
        Assignments others = changes;
        others.erase(others.begin() + (changes.rend() - change - 1));
        if (fault_in(others).empty()) {
            dropped = {{*change, fault}};
            changes = others;
            return dropped;
        }
        dropped.emplace_back(*change, fault);
    }
    std::erase_if(
        changes, [](const Assignment& change) { return speaker_named_by(change.key).has_value(); });
    return dropped;
}

} // namespace encircle
