#include "profile/fit.hpp"

#include "base/error.hpp"

#include <algorithm>

namespace encircle {
namespace {

Layout layout_of_device(const Channels& device) {
    Channels placed;
    for (const Channel channel : device)
        if (usual_direction(channel) && !contains(placed, channel) && placed.size() < max_speakers)
            placed.push_back(channel);
    std::sort(placed.begin(), placed.end());
    return usual_layout(placed);
}

} // namespace

FittedProfile fit_to_device(Profile profile, const Channels& device) {
    Layout& speakers = profile.speakers;
    std::erase_if(speakers, [](const Speaker& speaker) { return !speaker.enabled; });
    if (speakers.empty())
        speakers = layout_of_device(device.empty() ? customary_channels(6) : device);
    if (device.empty())
        return {profile, {}};

    const Channels named = channels_of(speakers);
    Channels missing;
    for (auto& speaker : speakers) {
        if (contains(device, speaker.channel))
            continue;
        const auto twin = surround_twin(speaker.channel);
        if (twin && contains(device, *twin) && !contains(named, *twin))
            speaker.channel = *twin;
        else
            missing.push_back(speaker.channel);
    }
    std::erase_if(speakers,
                  [&](const Speaker& speaker) { return contains(missing, speaker.channel); });

    std::vector<std::string> notes;
    if (ring_of(speakers).empty()) {
        speakers = layout_of_device(device);
        if (ring_of(speakers).empty())
            throw Error("the device's channels ({}) do not say where their loudspeakers stand; "
                        "write a profile that gives each an azimuth, under [speakers.{}] and so on",
                        names_of(device), name_of(device.front()));
        notes.push_back(fmt::format("the device has none of the profile's loudspeakers, so its own "
                                    "are used: {}",
                                    names_of(channels_of(speakers))));
    } else if (!missing.empty()) {
        notes.push_back(fmt::format("the device has no {}, so that sound goes to {}",
                                    names_of(missing), names_of(channels_of(speakers))));
    }
    return {profile, notes};
}

} // namespace encircle
