// The options of the commands that work on what plays now.
#include "cli/options/options.hpp"

namespace encircle {
namespace {

/// Empty unless it or its opposite was typed.
std::optional<bool> value_if_given(const CLI::Option* flag) {
    return flag->count() > 0 ? std::optional(flag->as<bool>()) : std::nullopt;
}

void add_run(CLI::App& app, Arguments& given) {
    CLI::App* run =
        app.add_subcommand("run", "Give surround sound to what plays on the default device");
    add_profile_options(run, given, "the one that suits each device");
    add_option(run, "-t,--target", "NODE", given.run.target,
               "Only offer the sinks, and play them to this device");
    CLI::Option* as_default =
        run->add_flag("--default,!--no-default", given.take_default,
                      "Be the default sink while running, or only offer the sinks");
    run->add_flag("--smart", given.run.smart,
                  "Be a smart filter in front of the default device (WirePlumber 0.5)")
        ->excludes(as_default);
    run->add_flag("--wait", given.run.wait,
                  "Wait for the sound server and the target however long they take");
    run->callback([&given, as_default] {
        given.run.profile = given.profile;
        given.run.changes = given.choice().changes;
        if (as_default->count() > 0)
            given.run.be_default = given.take_default;
        given.runs_daemon = true;
    });
}

void add_status_commands(CLI::App& app, Arguments& given) {
    add_listing(app, given, "status", "Show what the running Encircle is doing")->callback([&] {
        status_command(given.json);
    });
    add_listing(app, given, "devices", "List the output devices")->callback([&] {
        devices_command(given.json);
    });

    CLI::App* apps =
        add_listing(app, given, "apps", "List the applications that play; give one a rule");
    add_option(apps, "--rule", "NAME=RULE", given.apps.rules,
               "auto, always, binaural, corrections, off or preset:NAME");
    add_option(apps, "--exclude", "NAME", given.apps.exclude,
               "Leave this application alone from now on");
    add_option(apps, "--include", "NAME", given.apps.include, "Take that back");
    apps->callback([&] { apps_command(given.apps, given.json); });

    // Only for its help: `main` starts the command, whose words must not be parsed.
    app.add_subcommand("launch", "Run a game with 7.1 and the settings for games")
        ->add_option("COMMAND", "The game and its arguments, after --")
        ->required();
}

void add_change_commands(CLI::App& app, Arguments& given) {
    CLI::App* set = app.add_subcommand("set", "Change settings while it runs");
    set->add_option("CHANGE", given.set.changes, "KEY=VALUE for a setting, or profile=NAME")
        ->check(key_value());
    add_starting_point(set, given);
    set->add_flag("--save", given.set.save,
                  "Keep them for this device; alone, keep all set so far");
    set->add_flag("--reset", given.reset, "Forget what was set and saved for this device");
    set->add_flag("--reset-sound", given.set.unset_sound,
                  "The same, but keep what describes the room and the equipment");
    add_option(set, "--unset", "KEY", given.set.unset, "Forget what was set and saved for this key")
        ->allow_extra_args(false);
    set->require_option(1, 0);
    set->callback([&] {
        given.set.starting_point = given.starting_point;
        set_command(given.set, given.reset);
    });

    app.add_subcommand("recentre", "Put the front where the tracked head is facing")
        ->alias("recenter")
        ->callback([] { change_command(request::Recentre{}); });
}

void add_listening_commands(CLI::App& app, Arguments& given) {
    app.add_subcommand("toggle", "Switch between Encircle's sound and plain stereo")->callback([] {
        set_command({.changes = {"bypass=toggle"}}, false);
    });

    CLI::App* compare = app.add_subcommand(
        "compare", "Hear two presets in turn, equally loud; with no name, end that");
    compare->add_option("PRESET", given.names, "One alone takes turns with your settings");
    add_set_option(compare, given, "Or these changes do");
    compare->callback([&] { compare_command(given.names, given.choice().changes); });

    CLI::App* solo = app.add_subcommand("solo", "Hear only these loudspeakers, for now");
    solo->add_option("CHANNEL", given.names, "With none, all play again");
    solo->callback([&] { change_command(request::Solo{given.names}); });

    CLI::App* mute = app.add_subcommand("mute", "Silence these loudspeakers, for now");
    mute->add_option("CHANNEL", given.names, "With none, all play again");
    mute->callback([&] { change_command(request::Mute{{given.names}}); });
}

} // namespace

void add_daemon_commands(CLI::App& app, Arguments& given) {
    add_run(app, given);
    add_status_commands(app, given);
    add_change_commands(app, given);
    add_listening_commands(app, given);

    CLI::App* desktop =
        app.add_subcommand("desktop", "Turn the icon in the panel or notifications on or off");
    const auto* icon = add_flag(desktop, "--icon,!--no-icon", "Show the icon, or hide it");
    const auto* notifications = add_flag(desktop, "--notifications,!--no-notifications",
                                         "Tell of guesses and problems, or not");
    desktop->callback(
        [=] { desktop_command(value_if_given(icon), value_if_given(notifications)); });
}

void add_test_commands(CLI::App& app, Arguments& given) {
    const auto add_target = [&](CLI::App* command) {
        return add_option(command, "-t,--target", "NODE", given.target,
                          "The device; otherwise the one in use");
    };
    CLI::App* test = app.add_subcommand("test-speakers", "Play noise on each loudspeaker in turn");
    test->add_option("CHANNEL", given.names, "Only these loudspeakers");
    add_profile_options(test, given, "the one in use");
    add_target(test);
    test->callback([&] { test_speakers_command(given.choice(), given.target, given.names); });

    CLI::App* heads = add_listing(app, given, "heads", "List the built-in heads, or hear one");
    CLI::Option* play = add_option(heads, "--play", "NAME|FILE", given.file,
                                   "Walk a sound round you, through this head");
    add_target(heads)->needs(play);
    heads->callback([&given, play] {
        play->count() > 0 ? play_head_command(given.file, given.target) : heads_command(given.json);
    });
}

void add_history_and_preset_commands(CLI::App& app, Arguments& given) {
    app.add_subcommand("undo", "Take back the last change to this device's settings")->callback([] {
        change_command(request::Undo{});
    });
    app.add_subcommand("redo", "Make that change again")->callback([] {
        change_command(request::Redo{});
    });
    app.add_subcommand("stop", "Stop the running Encircle; the sound goes on without it")
        ->callback(stop_command);

    CLI::App* preset =
        add_listing(app, given, "preset", "List your own presets, or use, save or remove one");
    preset->add_option("PRESET", given.presets.use, "Use this one");
    add_option(preset, "--save", "NAME", given.presets.save,
               "Keep your changes to the sound under this name");
    add_option(preset, "--remove", "NAME", given.presets.remove, "Delete this one");
    add_option(preset, "--from-profile", "NAME", given.presets.from_profile,
               "Take the sound of this profile, and keep your room");
    const auto* next = add_flag(preset, "--next", "Use the next starting point or preset");
    const auto* previous = add_flag(preset, "--previous", "Or the one before");
    preset->require_option(0, 1);
    preset->callback([&given, next, previous] {
        if (next->count() + previous->count() > 0)
            return step_preset_command(next->count() > 0);
        preset_command(given.presets, given.json);
    });

    CLI::App* card =
        add_listing(app, given, "card", "List the sound card's profiles, or switch to one");
    card->add_option("CARD_PROFILE", given.profile, "Such as output:analog-surround-51");
    card->callback([&] { card_command(given.profile, given.json); });

    CLI::App* hook = app.add_subcommand("hook", "Add the hook for WirePlumber 0.5, or remove it");
    const auto* install = add_flag(hook, "--install", "Put it in your own folders");
    add_flag(hook, "--remove", "Take it out of them");
    hook->require_option(1);
    hook->callback([install] { hook_command(install->count() > 0); });
}

} // namespace encircle
