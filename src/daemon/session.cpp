#include "daemon/session.hpp"

#include "base/error.hpp"
#include "base/paths.hpp"
#include "profile/settings.hpp"

#include <algorithm>
#include <utility>

namespace encircle {

Session::Surroundings Session::Surroundings::of_this_user() {
    return {Catalog(), this_computer(), user_config_folder() / "devices",
            user_state_folder() / "chosen-devices"};
}

Session::Session(RunOptions options, const Surroundings& surroundings, Reporter report)
    : options_(std::move(options)), adjustments_folder_(surroundings.adjustments_folder),
      planner_(surroundings.catalog, surroundings.computer), history_(surroundings.history_file),
      report_(std::move(report)) {
    if (!options_.profile.empty()) {
        planner_.catalog().load(options_.profile, options_.changes);
        from_options_.add({"profile", options_.profile, "--profile"});
    }
    for (const auto& change : options_.changes)
        from_options_.add(change);
}

void Session::attach(Backend* server) {
    server_ = server;
    view_ = {};
    device_.reset();
    plan_.reset();
    asked_for_default_ = false;
}

void Session::update(const ServerView& view) {
    if (leaving_)
        return;
    const bool chosen_anew = view.chosen_default != view_.chosen_default;
    if (view.last_chosen_device != view_.last_chosen_device && !view.last_chosen_device.empty())
        remember(view.last_chosen_device);
    view_ = view;
    if (chosen_anew || !view.has_own_sink)
        asked_for_default_ = false;
    if (chosen_anew && !view.chosen_default.empty() && !is_own_sink(view.chosen_default))
        remember(view.chosen_default);

    const Device* device = choose_device();
    if (device == nullptr ? device_.has_value() : *device != device_) {
        device_ = device != nullptr ? std::optional(*device) : std::nullopt;
        follow_device(false);
    }
    if (options_.take_default && plan_ && view.has_own_sink && !is_own_sink(view.chosen_default) &&
        !std::exchange(asked_for_default_, true))
        server_->set_default(stereo_sink_name);
}

const Device* Session::choose_device() const {
    const Devices& devices = view_.devices;
    if (const Device* target = find_device(devices, options_.target))
        return target;
    if (!options_.target.empty() && !device_) // It may only stand in for a target that has played.
        return nullptr;
    for (const auto& name : history_.names())
        if (const Device* chosen = find_device(devices, name);
            chosen != nullptr && !chosen->unplugged)
            return chosen;
    if (const Device* current = find_device(devices, view_.current_default))
        return current;
    const auto best =
        std::max_element(devices.begin(), devices.end(), [](const Device& a, const Device& b) {
            return std::pair(!a.unplugged, a.priority) < std::pair(!b.unplugged, b.priority);
        });
    return best != devices.end() ? &*best : nullptr;
}

void Session::follow_device(bool always) {
    if (!device_) {
        plan_.reset();
        server_->disconnect();
        complain("there is no device to play to; waiting for one");
        return;
    }
    try {
        play(*device_, adjustments_for(*device_, unsaved_[file_for(*device_)]), always);
        return;
    } catch (const Error& error) {
        complain(error.what());
    }
    if (plan_ && plan_->device == *device_)
        return; // The last good settings play on.

    // On a new device, any sound is better than none.
    try {
        const Plan plain{*device_,
                         "auto",
                         "the profile could not be played",
                         profile_from_channels(device_->channels),
                         {},
                         {}};
        server_->play(*device_, plain.profile);
        plan_ = plain;
        report_(fmt::format("playing to {} with a profile made from its channels", device_->name));
    } catch (const Error&) {
        plan_.reset();
        server_->disconnect();
    }
}

DeviceSettings Session::adjustments_for(const Device& device, const DeviceSettings& unsaved) const {
    DeviceSettings all = DeviceSettings::load(file_for(device));
    all.add(from_options_);
    all.add(unsaved);
    return all;
}

void Session::play(const Device& device, const DeviceSettings& adjustments, bool always) {
    const Plan next = planner_.plan(device, adjustments);
    const bool moved = !plan_ || plan_->device != device;
    if (always || moved || plan_->profile != next.profile)
        server_->play(device, next.profile);
    if (moved || plan_->profile_name != next.profile_name)
        report_(fmt::format("playing to {} with the profile {}: {}", device.name, next.profile_name,
                            next.reason));
    for (const auto& note : next.notes)
        if (moved ||
            std::find(plan_->notes.begin(), plan_->notes.end(), note) == plan_->notes.end())
            report_(note);
    plan_ = next;
    problem_.clear();
}

void Session::complain(const std::string& problem) {
    if (std::exchange(problem_, problem) != problem)
        report_(problem);
}

void Session::reload(bool always) {
    if (device_ && !leaving_)
        follow_device(always);
}

const Device& Session::device() const {
    if (!device_)
        throw Error("Encircle has no device to play to yet, and settings belong to a device");
    return *device_;
}

std::filesystem::path Session::file_for(const Device& device) const {
    return DeviceSettings::file_for(adjustments_folder_, device);
}

void Session::set(const Assignments& changes, bool save) {
    const auto file = file_for(device());
    DeviceSettings unsaved = unsaved_[file];
    for (const auto& change : changes)
        unsaved.add(change);
    play(device(), adjustments_for(device(), unsaved), false);
    unsaved_[file] = unsaved;
    if (!save)
        return;

    // With no changes of its own, saving keeps all that has been set so far.
    DeviceSettings saved = DeviceSettings::load(file);
    if (changes.empty())
        saved.add(unsaved);
    for (const auto& change : changes)
        saved.add(change);
    saved.save(file);
    unsaved_[file].forget_what_is_saved(saved, from_options_);
}

void Session::choose(const std::string& name) {
    const Device* chosen = find_device(view_.devices, name);
    if (chosen == nullptr)
        throw Error("there is no device \"{}\"", name);
    if (!options_.target.empty())
        options_.target = chosen->name;
    remember(chosen->name);
    update(ServerView(view_));
}

void Session::remember(const std::string& device) {
    try {
        history_.remember(device);
    } catch (const Error& error) { // The choice still holds for this run.
        report_(error.what());
    }
}

void Session::reset() {
    const auto file = file_for(device());
    play(device(), from_options_, false);
    unsaved_.erase(file);
    std::error_code error;
    if (std::filesystem::remove(file, error); error)
        throw Error("{}: cannot remove: {}", file.string(), error.message());
}

void Session::leave() {
    leaving_ = true;
    if (server_ == nullptr || !is_own_sink(view_.chosen_default))
        return;
    if (device_)
        server_->hand_volume_to(*device_);
    server_->set_default(history_.names().empty() ? "" : history_.names().front());
}

std::vector<std::filesystem::path> Session::folders() const {
    auto folders = planner_.catalog().folders();
    folders.push_back(adjustments_folder_);
    if (!plan_)
        return folders;
    auto files = files_used_by(plan_->profile);
    files.insert(files.end(), plan_->files.begin(), plan_->files.end());
    for (const auto& file : files) {
        std::error_code ignored; // Both a link's folder and that of the file which it leads to
        folders.push_back(std::filesystem::absolute(file, ignored).parent_path());
        folders.push_back(std::filesystem::canonical(file, ignored).parent_path());
    }
    return folders;
}

} // namespace encircle
