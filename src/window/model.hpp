#pragma once

#include "window/answers.hpp"
#include "window/link.hpp"

#include <glibmm/ustring.h>

#include <algorithm>
#include <chrono>
#include <list>
#include <optional>

namespace encircle {

/// All that the window knows of the daemon, kept up to date by asking it.
///
/// A change shows here at once, while it is still on its way, so that a control does not jump back
/// under the user's hand. Changes that come faster than the daemon takes them are merged.
class Model : public sigc::trackable {
public:
    enum class Phase { connecting, stopped, outdated, waiting, ready };

    Model();
    ~Model();

    Phase phase() const { return phase_; }
    const Status& status() const { return status_; }
    const HeadPose& pose() const { return pose_; }
    const Choices& choices() const { return choices_; }
    const FieldTable& fields() const { return fields_; }

    const std::vector<Sound>& starting_points() const { return starting_points_; }

    /// Throws if the table has no such key.
    const Field& field(const std::string& key) const;
    Field field_of(const Loudspeaker& speaker, const std::string& name) const;
    bool knows(const std::string& key) const;

    /// Whether it bears on the sound now.
    bool applies(const std::string& key) const;

    /// Whether the user's value stands in place of the profile's.
    bool is_changed(const std::string& key) const { return status_.changed.contains(key); }

    /// Empty if the profile in use has no such key. The key "profile" is the one asked for.
    std::optional<Value> value(const std::string& key) const;

    /// Those to be shown: a headphone's two sides are none.
    Loudspeakers speakers() const;
    bool plays_virtual_speakers() const {
        return std::ranges::any_of(status_.speakers, &Loudspeaker::is_virtual);
    }

    /// Changes are saved for the device. Those made while `changed` is emitted are echoes from
    /// controls, and are ignored.
    void set(const Values& changes);
    void set(const std::string& key, const Value& value) { set({{key, value}}); }

    /// During a drag, changes are heard but not yet saved.
    void set_dragging(bool dragging);

    /// Any other request that is answered with the status. It goes after the changes made so far,
    /// and `done` is called unless it is refused.
    using Words = std::map<std::string, std::string>;
    using Done = sigc::slot<void()>;
    void request(const char* command, const Words& fields = {}, const Done& done = {});

    /// The profile then decides these keys again.
    void unset(const std::vector<std::string>& keys);
    void reset_sound(const Done& done);

    /// It is saved even if it is in use, so the device is no longer new.
    void choose_profile(const std::string& name, bool with_its_sound = false);

    /// For what the controls show that the daemon has no part in.
    void announce();

    /// Meters are asked for only while someone can see them and there is sound.
    void set_watched(bool watched);

    sigc::signal<void()> changed;
    sigc::signal<void()> posed;
    sigc::signal<void(const Meters&)> metered;

    /// News for the user, and whether it is of a change that can be undone.
    sigc::signal<void(const Glib::ustring&, bool)> told;

    /// Gets the key, if just one was at fault, and the cause. It returns whether it has shown that.
    using Messenger = sigc::slot<bool(const std::string&, const std::string&)>;

    /// The one added last is asked first.
    void add_messenger(const Messenger& messenger);
    void complain(const std::string& cause, const std::string& key = "");

private:
    void poll();
    void poll_status();
    void poll_meters();
    void pace_meters();
    void send_changes();
    void name_step(const Values& changes);
    void send(const nlohmann::json& request, const Done& done = {});
    bool take_status(const nlohmann::json& answer);
    bool is_refusal(const nlohmann::json& answer, const std::string& key = "");
    void on_lost();

    Link link_;
    Phase phase_ = Phase::connecting;
    FieldTable fields_;
    std::vector<Sound> starting_points_;
    Status status_;
    HeadPose pose_;
    Choices choices_;
    Values queued_, sent_, unsaved_;

    /// What one undo takes back: a drag, or changes to the same keys in quick succession.
    struct Step {
        std::string name;
        std::vector<std::string> keys;
        std::chrono::steady_clock::time_point last;
    } step_;

    std::list<Messenger> messengers_;
    sigc::connection pause_, meter_clock_;
    bool dragging_ = false, watched_ = false, announcing_ = false, status_asked_ = false;
};

} // namespace encircle
