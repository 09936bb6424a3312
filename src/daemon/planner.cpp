#include "daemon/planner.hpp"

#include "base/error.hpp"
#include "profile/fit.hpp"
#include "profile/settings.hpp"

namespace encircle {
namespace {

/// Where a device's SL stands in for the profile's RL, a change to SL is meant for that one.
Assignments in_the_profiles_names(Assignments changes, const Layout& speakers,
                                  const Channels& device) {
    for (const auto& speaker : speakers) {
        const auto twin = surround_twin(speaker.channel);
        if (!twin || !contains(device, *twin) || contains(device, speaker.channel) ||
            find_speaker(speakers, *twin))
            continue;
        const std::string prefix = speaker_key(*twin, "");
        for (auto& change : changes)
            if (change.key.starts_with(prefix))
                change.key = speaker_key(speaker.channel, change.key.substr(prefix.size()));
    }
    return changes;
}

} // namespace

LoadedProfile Planner::load(const std::string& name, Plan& plan) {
    try {
        LoadedProfile loaded = catalog_.load(name);
        return last_good_[name] = std::move(loaded);
    } catch (const Error& error) {
        const auto known = last_good_.find(name);
        if (known == last_good_.end())
            throw;
        plan.notes.push_back(fmt::format("{}; its last good version stands in", error.what()));
        return known->second;
    }
}

LoadedProfile Planner::best_match(Plan& plan) {
    std::optional<LoadedProfile> best;
    int best_score = 0;
    for (const auto& file : catalog_.files()) {
        if (best && best->files[0].parent_path() != file.parent_path())
            break; // An earlier folder wins, however specific a later one's profile is.
        try {
            LoadedProfile loaded = load(file.string(), plan);
            const int score = specificity(loaded.profile.match, plan.device, computer_).value_or(0);
            if (score > best_score) {
                best_score = score;
                best = std::move(loaded);
            }
        } catch (const Error& error) {
            plan.notes.push_back(fmt::format("{}; that profile is passed over", error.what()));
        }
    }
    if (best) {
        plan.reason = "it matches " + describe(best->profile.match);
        return *best;
    }
    plan.reason =
        "no profile matches, so it is made from the channels " + names_of(plan.device.channels);
    return {"auto", profile_from_channels(plan.device.channels), {}};
}

Plan Planner::plan(const Device& device, const DeviceSettings& adjustments) {
    const std::string asked = adjustments.profile().value_or("");
    Plan plan{device, "", "it was asked for", {}, {}, {}, asked};
    LoadedProfile loaded = asked.empty() ? best_match(plan) : load(asked, plan);
    plan.profile_name = loaded.name;
    plan.files = loaded.files;

    // Changes to a loudspeaker need the device's layout to change, if the profile has none.
    if (loaded.profile.speakers.empty())
        loaded.profile = fit_to_device(loaded.profile, device.channels).profile;
    Profile profile = with_changes(
        loaded.profile,
        in_the_profiles_names(adjustments.changes(), loaded.profile.speakers, device.channels));
    if (profile.output.mode == OutputMode::crosstalk &&
        kind_of(device, computer_) == "headphones") {
        profile.output.mode = OutputMode::headphones;
        plan.notes.emplace_back("these are headphones, so crosstalk cancellation is left out");
    }
    auto fitted = fit_to_device(profile, device.channels);
    plan.profile = std::move(fitted.profile);
    plan.notes.insert(plan.notes.end(), fitted.notes.begin(), fitted.notes.end());
    return plan;
}

} // namespace encircle
