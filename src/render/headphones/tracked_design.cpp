#include "render/headphones/tracked_design.hpp"

#include "base/append.hpp"
#include "dsp/units.hpp"
#include "render/headphones/pair_spectra.hpp"
#include "render/headphones/room.hpp"
#include "render/headphones/source_eq_design.hpp"

namespace encircle {
namespace {

// Each tap of a source EQ costs in every block. These keep the tone within half a decibel.
constexpr double speaker_eq_seconds = 0.0075;
constexpr double reflection_eq_seconds = 0.004;

/// A reflection shares the HRTFs of a source that is this near in azimuth, at any height.
/// It is fused with the direct sound, and is not heard to have a place so exact.
constexpr double shared_degrees = 25;

struct MatchedSound {
    std::size_t input;
    SourceEqDesign match;
};

/// Of a BRIR, only the direct sound is tracked.
TapsPair direct_part(TapsPair response, const VirtualDesign& design, double rate) {
    if (design.is_brir)
        for (Taps* taps : {&response.left, &response.right})
            shorten(*taps, design.delay + frames_in(direct_sound_seconds, rate));
    return response;
}

/// One for each feed, in turn. It takes their sound out of `fixed`.
std::vector<MatchedSound> match_speakers(const VirtualDesign& design, const VirtualPlan& plan,
                                         std::vector<TapsPair>& fixed) {
    const double rate = plan.spec.rate;
    std::vector<TapsPair> direct;
    for (const TapsPair& response : design.responses)
        direct.push_back(direct_part(response, design, rate));
    const SourceEqDesign::Setup matching{
        *plan.interpolator, rate, std::max(design_size(direct, rate), plan.interpolator->size()),
        frames_in(speaker_eq_seconds, rate)};
    const std::size_t middle = find_speaker(plan.layout, Channel::FC).value_or(0);
    const SourceEqDesign partner(direct[middle], plan.layout[middle].direction(), matching);

    std::vector<MatchedSound> sounds;
    for (std::size_t feed = 0; feed < direct.size(); ++feed) {
        sounds.push_back({feed, {direct[feed], plan.layout[feed].direction(), matching, &partner}});
        if (design.is_brir)
            add_pair(fixed[feed], direct[feed], -1);
        else
            fixed[feed] = {};
    }
    return sounds;
}

Direction shared_direction(Direction own, const std::vector<MatchedSound>& others) {
    Direction best = own;
    double least = shared_degrees;
    for (const MatchedSound& other : others) {
        const Direction there = other.match.direction();
        const double off = std::abs(wrapped(own.azimuth - there.azimuth));
        if (there.elevation == 0 && off <= least) {
            best = there;
            least = off;
        }
    }
    return best;
}

/// It takes their sound out of `fixed`.
void match_reflections(const VirtualDesign& design, const VirtualPlan& plan,
                       std::vector<MatchedSound>& sounds, std::vector<TapsPair>& fixed) {
    const double rate = plan.spec.rate;
    const SourceEqDesign::Setup matching{
        *plan.interpolator, rate,
        std::max(design_size(design.reflections, rate), plan.interpolator->size()),
        frames_in(reflection_eq_seconds, rate)};
    const std::vector<Direction> directions = reflection_directions();
    for (std::size_t index = 0; index < design.reflections.size(); ++index) {
        const std::size_t input = plan.layout.size() + 2 * index / directions.size();
        const TapsPair& reflection = design.reflections[index];
        sounds.push_back(
            {input, {reflection, shared_direction(directions[index], sounds), matching}});
        add_pair(fixed[input], reflection, -1);
    }
}

/// The bass of a BRIR's first milliseconds is not minimum phase, so its tracked replacement would
/// add up differently with the rest. The difference goes to the untracked part, since bass is
/// hardly localised.
void keep_own_rooms_bass(const TapsPair& wanted, const SourceEqDesign& match, std::size_t delay,
                         double rate, TapsPair& fixed) {
    constexpr double corner_hertz = 500;
    TapsPair missing;
    add_pair(missing, wanted, 1, delay);
    add_pair(missing, fixed, -1);
    add_pair(missing, match.heard(delay), -1);
    const float step = smoothing_step(1 / rate, 1 / (2 * pi * corner_hertz));
    for (Taps* taps : {&missing.left, &missing.right})
        for (std::size_t n = 1; n < taps->size(); ++n)
            (*taps)[n] = std::lerp((*taps)[n - 1], (*taps)[n], step);
    add_pair(fixed, missing);
}

/// `rooms` begins as the fixed parts.
void match_in_the_room(const VirtualDesign& design, const Layout& layout,
                       std::vector<MatchedSound>& sounds, std::vector<TapsPair> rooms,
                       std::size_t delay) {
    const std::size_t feeds = layout.size();
    for (const auto& [input, match] : std::span(sounds).subspan(feeds))
        add_pair(rooms[input], match.heard(delay));
    for (std::size_t feed = 0; feed < feeds; ++feed) {
        TapsPair wanted = design.responses[feed];
        for (std::size_t part = 0; part < design.room.size(); ++part) {
            const double send = room_send(layout[feed].azimuth, part);
            add_pair(wanted, design.room[part], send);
            add_pair(rooms[feed], rooms[feeds + part], send);
        }
        sounds[feed].match.match_with_room(wanted, rooms[feed], delay);
    }
}

Taps take_start(Taps& taps) {
    const auto end =
        taps.begin() + static_cast<std::ptrdiff_t>(std::min(taps.size(), Convolver::first_taps));
    Taps start(taps.begin(), end);
    std::fill(taps.begin(), end, 0.F);
    return start;
}

} // namespace

TrackedDesign design_tracked(const VirtualDesign& design, const VirtualPlan& plan) {
    std::vector<TapsPair> fixed = design.responses;
    append(fixed, design.room);
    if (!plan.interpolator)
        return {{}, std::move(fixed), {}, design.delay};

    std::vector<MatchedSound> sounds = match_speakers(design, plan, fixed);
    match_reflections(design, plan, sounds, fixed);
    std::size_t delay = 0;
    for (const MatchedSound& sound : sounds)
        delay = std::max(delay, sound.match.lateness());
    for (auto& [left, right] : fixed)
        for (Taps* taps : {&left, &right})
            taps->insert(taps->begin(), taps->empty() ? 0 : delay, 0.F);
    for (std::size_t feed = 0; design.is_brir && feed < plan.layout.size(); ++feed)
        keep_own_rooms_bass(design.responses[feed], sounds[feed].match, delay, plan.spec.rate,
                            fixed[feed]);
    match_in_the_room(design, plan.layout, sounds, fixed, delay);

    TrackedDesign turning{{}, std::move(fixed), {}, design.delay + delay};
    for (auto& [left, right] : turning.fixed)
        turning.fixed_start.push_back({take_start(left), take_start(right)});
    for (const auto& [input, match] : sounds) {
        auto source =
            std::ranges::find(turning.sources, match.direction(), &TrackedSource::direction);
        if (source == turning.sources.end())
            source = turning.sources.insert(source, {match.direction(), {}});
        auto sound = std::ranges::find(source->sounds, input, &TrackedSource::Sound::input);
        if (sound == source->sounds.end())
            sound = source->sounds.insert(sound, {input, {}});
        add_taps(sound->source_eq, match.source_eq(delay));
    }
    return turning;
}

} // namespace encircle
