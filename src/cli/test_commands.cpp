// The commands that play test sounds: `test-speakers` and `heads --play`.
#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/commands.hpp"
#include "cli/direct_output.hpp"
#include "dsp/spectra/design.hpp"
#include "engine/engine.hpp"
#include "engine/head_walk.hpp"
#include "protocol/socket.hpp"
#include "server/sound_server.hpp"
#include "settings/store/device_file.hpp"
#include "settings/store/planner.hpp"
#include "settings/store/user_environment.hpp"

namespace encircle {
namespace {

constexpr double rate = 48000;
constexpr std::size_t sound_frames = 48000;
constexpr std::size_t pause_frames = 24000;
constexpr double level_db = -30;

/// What a test sound is played on.
struct Subject {
    Device device;
    Profile profile;
    double volume;
    Output output;
};

/// What the running Encircle plays, unless something else is asked for or none runs.
Subject choose_subject(const ProfileChoice& choice, std::string target) {
    const ServerView view = running_server().look();
    Status status;
    std::optional<Profile> running;
    try {
        status = ControlClient().get<Status>();
        if (target.empty())
            target = status.target.value_or("");
        if (choice.name.empty() && status.target == target)
            running = profile_in_use();
    } catch (const Error&) { // The loudspeakers can be tested without it.
    }
    if (target.empty())
        target = view.current_default;
    const Device* device = find_device(view.devices, target);
    if (device == nullptr)
        throw Error(unknown_target_message(target, view.devices));
    const double volume = std::min(status.applied_volume, 1.0);
    const OutputContext context = output_context(view, *device, status);
    if (running) {
        const auto fitted = fit_to_output(with_changes(*running, choice.changes), *device, context);
        return {*device, fitted.profile, volume, fitted.output};
    }
    const UserEnvironment user;
    auto settings = read_device_file(device_file(user.devices_folder(), *device)).settings;
    if (!choice.name.empty()) {
        user.catalog.load(choice.name); // A mistake in it is an error here, and not left out.
        settings.add({"profile", choice.name, "--profile"});
    }
    for (const auto& change : choice.changes)
        settings.add(change);
    const DevicePlan plan = Planner(user.catalog, user.computer).plan(*device, settings, context);
    return {*device, plan.profile, volume, plan.output};
}

/// Pink noise in a band, with soft ends.
Taps test_sound(double low, double high) {
    Taps sound = pink_noise_band(sound_frames, low, high, level_db, rate);
    constexpr std::size_t fade = 2400;
    for (std::size_t n = 0; n < fade; ++n)
        for (float* sample : {&sound[n], &sound[sound_frames - 1 - n]})
            *sample *= static_cast<float>(n) / fade;
    return sound;
}

Names run_options_for(const ProfileChoice& choice) {
    Names options;
    if (!choice.name.empty())
        options = {"--profile", choice.name};
    for (const Assignment& change : choice.changes)
        options.push_back(fmt::format("--set={}={}", change.key, to_text(change.value)));
    return options;
}

} // namespace

// The sound goes through an engine of its own, so that it needs no daemon and is not upmixed.
void test_speakers_command(const ProfileChoice& choice, const std::string& target,
                           const std::vector<std::string>& only) {
    auto [real_device, profile, volume, played_to] = choose_subject(choice, target);
    if (const Message warning = split_front_message(profile); !warning.empty())
        print_message(warning.text());
    profile = as_played(profile, played_to);
    profile.upmix = {.method = Method::none};
    const bool is_virtual = profile.output.mode != OutputMode::speakers;
    Layout speakers =
        is_virtual ? usual_layout(parse_channels("FL FR FC RL RR SL SR")) : profile.speakers;
    const Channels inputs = channels_of(speakers);

    Channels wanted;
    for (const auto& name : only)
        if (!contains(inputs, wanted.emplace_back(parse_channel(name))))
            throw Error("there is no loudspeaker {}; there are {}", name, names_of(inputs));
    std::erase_if(speakers, [&](const Speaker& speaker) {
        return !wanted.empty() && !contains(wanted, speaker.channel);
    });
    const auto order = [](const Speaker& speaker) { // Clockwise from the front left, layer by layer
        return std::tuple(speaker.is_subwoofer(), speaker.is_height(),
                          std::fmod(420 - speaker.azimuth, 360));
    };
    std::ranges::sort(speakers, {}, order);
    if (volume == 0)
        print_message("the sink is muted, and so is this test");

    const DirectOutput direct(real_device, played_to, false, run_options_for(choice));
    const Device& device = direct.device();
    const auto [earliest, latest] = std::ranges::minmax(profile.speakers, {}, &Speaker::delay);
    // Cards that have just been joined skip a little while they come into step.
    const std::size_t lead_in = played_to.remote.empty() ? 0 : frames_in(0.5, rate);
    const std::size_t clip_frames = lead_in + sound_frames + pause_frames +
                                    frames_in((latest.delay - earliest.delay) / 1000, rate);
    for (const auto& speaker : speakers) {
        const Planes input(inputs.size(), clip_frames);
        const Planes output(device.channels.size(), clip_frames);
        Taps sound = speaker.is_subwoofer() ? test_sound(30, 100) : test_sound(200, 8000);
        scale_taps(sound, played_to.is_plain() ? volume : 1); // The direct sink applies it.
        const auto channel =
            std::find(inputs.begin(), inputs.end(), speaker.channel) - inputs.begin();
        std::copy(sound.begin(), sound.end(), input[static_cast<std::size_t>(channel)] + lead_in);
        Engine engine(profile, {inputs, device.channels}, {rate});
        engine.set_listening({.applied_volume = 1});
        engine.process(input.data(), output.data(), clip_frames);

        const std::string place =
            speaker.is_subwoofer() ? "" : fmt::format(", at {} degrees", speaker.azimuth);
        fmt::print("{:<5}{}{}{}\n", name_of(speaker.channel), long_name_of(speaker.channel), place,
                   is_virtual ? " (virtual)" : "");
        (void)std::fflush(stdout);
        running_server().play(device, output, clip_frames);
    }
}

// The sound goes through an engine of its own, so the listener's settings stay as they are.
void play_head_command(const std::string& head, const std::string& target) {
    const ProfileChoice choice{"",
                               {parse_assignment("headphones.hrtf=" + head, "--play"),
                                parse_assignment("output.mode=headphones", "--play")}};
    const auto [device, profile, volume, played_to] = choose_subject(choice, target);
    if (volume == 0)
        print_message("the sink is muted, and so is this test");
    running_server().play(device, render_head_walk(profile, device.channels, volume),
                          head_walk_frames());
}

} // namespace encircle
