#pragma once

#include "window/answers.hpp"
#include "window/errand.hpp"

#include <sigc++/sigc++.h>

namespace encircle {

/// A room's measurement, from choosing a microphone to keeping the result. `encircle calibrate`
/// does the work.
class Measurement {
public:
    enum class Stage { choosing, measuring, moving, measured };

    struct Finding {
        std::string channel; ///< The loudspeaker that plays there once the result is kept
        bool present = false, reversed = false;
        double delay_ms = 0, level_db = 0;
        std::vector<double> before_db = {}, after_db = {}, target_db = {};
    };

    struct Result {
        std::vector<double> hertz;
        std::vector<Finding> findings;
        std::vector<std::string> notes;
    };

    struct State {
        Stage stage = Stage::choosing;
        std::optional<std::vector<Choice>> microphones; ///< Empty until they are known
        std::string microphone, microphone_file;
        int places = 1, place = 1;
        double level_db = -120, peak_db = -120, fraction = 0;
        std::string channel; ///< The one that sounds
        std::string failure;
        bool has_one_to_take_back = false;
        Result result;
    };

    const State& state() const { return state_; }
    sigc::signal<void()> changed;

    /// The microphone is open only between these two, and while measuring.
    void begin_listening();
    void end_listening();

    void choose_microphone(const std::string& name);
    void choose_microphone_file(const std::string& file);
    void choose_places(int places);

    void start();
    void go_on();

    /// Ends a measurement that runs, or discards its result. Nothing has changed then.
    void discard();
    void keep(const std::function<void()>& done);
    void take_back(const std::function<void()>& done);

private:
    std::vector<std::string> with_microphone(std::vector<std::string> words) const;
    void take_microphones(const std::string& listing);
    void listen();
    void look_for_a_saved_one();
    void take_event(const std::string& line);
    void change_settings(const std::vector<std::string>& words, const std::function<void()>& done);

    State state_;
    bool listening_ = false;
    std::optional<Errand> recording_, listing_, looking_, saving_;
};

} // namespace encircle
