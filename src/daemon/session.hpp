#pragma once

#include "daemon/backend.hpp"
#include "daemon/planner.hpp"

namespace encircle {

struct RunOptions {
    std::string profile; ///< Empty to choose one for each device.
    std::string target;  ///< Empty to follow the user's choice of device.
    Assignments changes;
    bool take_default = false;
    bool smart = false; ///< Be one of WirePlumber's smart filters instead.
};

/// The daemon's decisions: which device, which profile, and who is the default sink.
/// It knows no sound server; one is attached to it.
class Session {
public:
    using Reporter = std::function<void(const std::string&)>;

    struct Surroundings {
        Catalog catalog;
        Computer computer;
        std::filesystem::path adjustments_folder, history_file;

        static Surroundings of_this_user();
    };

    /// Throws an Error if the options name a profile or a setting that is wrong.
    Session(RunOptions options, const Surroundings& surroundings, Reporter report);

    /// Null when the server has gone.
    void attach(Backend* server);

    /// To be called whenever what the server shows may have changed.
    void update(const ServerView& view);

    /// Reads the profiles again. With `always`, plays them anew even if they are the same.
    void reload(bool always);

    /// Throws an Error, and changes nothing, if the result cannot be played.
    void set(const Assignments& changes, bool save);

    /// Plays to this device from now on, as if it had been chosen in the desktop's settings.
    void choose(const std::string& name);

    /// Forgets what was set and saved for this device.
    void reset();

    /// Gives the default sink back, before the daemon stops.
    void leave();

    const RunOptions& options() const { return options_; }
    const Devices& devices() const { return view_.devices; }
    const Catalog& catalog() const { return planner_.catalog(); }
    Backend* server() const { return server_; }
    const std::optional<Plan>& plan() const { return plan_; }

    /// Why the last attempt to play failed; empty if it did not.
    const std::string& problem() const { return problem_; }

    /// The folders in which a change should cause a `reload`.
    std::vector<std::filesystem::path> folders() const;

private:
    const Device* choose_device() const;
    void remember(const std::string& device);
    void follow_device(bool always);
    DeviceSettings adjustments_for(const Device& device, const DeviceSettings& unsaved) const;
    void play(const Device& device, const DeviceSettings& adjustments, bool always);
    void complain(const std::string& problem);
    const Device& device() const;
    std::filesystem::path file_for(const Device& device) const;

    RunOptions options_;
    DeviceSettings from_options_;
    std::filesystem::path adjustments_folder_;
    Planner planner_;
    DeviceHistory history_;
    Reporter report_;
    std::map<std::filesystem::path, DeviceSettings> unsaved_;

    Backend* server_ = nullptr;
    ServerView view_;
    std::optional<Device> device_; ///< The one chosen, whether or not it could be played.
    std::optional<Plan> plan_;     ///< What plays.
    std::string problem_;
    bool asked_for_default_ = false;
    bool leaving_ = false;
};

} // namespace encircle
