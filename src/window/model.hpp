#pragma once

#include "window/answers.hpp"
#include "window/link.hpp"

#include <algorithm>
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
    const Choices& choices() const { return choices_; }
    const FieldTable& fields() const { return fields_; }

    /// Throws if the table has no such key.
    const Field& field(const std::string& key) const;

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

    void choose_device(const std::string& name);
    void reset();
    void export_profile(const sigc::slot<void(const std::string&)>& take);

    /// Meters are asked for only while someone can see them and there is sound.
    void set_watched(bool watched);

    sigc::signal<void()> changed;
    sigc::signal<void(const Meters&)> metered;

    /// Gets the key, if just one was at fault, and the cause. It returns whether it has shown that.
    using Messenger = sigc::slot<bool(const std::string&, const std::string&)>;

    /// The one added last is asked first.
    void add_messenger(const Messenger& messenger);
    void complain(const std::string& cause, const std::string& key = "");

private:
    bool poll();
    void poll_status();
    void poll_meters();
    void pace_meters();
    void send_changes();
    void take_status(const nlohmann::json& answer);
    bool is_refusal(const nlohmann::json& answer, const std::string& key = "");
    void on_lost();
    void announce();

    Link link_;
    Phase phase_ = Phase::connecting;
    FieldTable fields_;
    Status status_;
    Choices choices_;
    Values queued_, sent_, unsaved_;
    std::list<Messenger> messengers_;
    sigc::connection pause_, meter_clock_;
    bool dragging_ = false, watched_ = false, announcing_ = false, status_asked_ = false;
};

} // namespace encircle
