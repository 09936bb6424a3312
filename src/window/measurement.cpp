#include "window/measurement.hpp"

#include <nlohmann/json.hpp>

namespace encircle {
namespace {

using Arguments = std::vector<std::string>;

Measurement::Result read_result(const nlohmann::json& event) {
    Measurement::Result result{event.at("frequencies"), {}, event.at("notes")};
    for (const auto& speaker : event.at("speakers")) {
        const auto& name =
            speaker.at(speaker.at("loudspeaker").is_null() ? "channel" : "loudspeaker");
        if (speaker.at("present"))
            result.findings.push_back({name, true, speaker.at("reversed"), speaker.at("delay_ms"),
                                       speaker.at("level_db"), speaker.at("before_db"),
                                       speaker.at("after_db"), speaker.at("target_db")});
        else
            result.findings.push_back({name});
    }
    return result;
}

} // namespace

void Measurement::begin_listening() {
    listening_ = true;
    listing_.emplace(Arguments{"calibrate", "--list", "--json"},
                     [this](const std::string& output, const std::string& failure) {
                         state_.failure = failure;
                         take_microphones(output);
                         listen();
                     });
    look_for_a_saved_one();
}

void Measurement::end_listening() {
    listening_ = false;
    listen();
}

void Measurement::take_microphones(const std::string& listing) {
    auto& microphones = state_.microphones.emplace();
    std::string best;
    const auto sources = nlohmann::json::parse(listing, nullptr, false);
    for (const auto& source : sources.is_array() ? sources : nlohmann::json::array()) {
        if (source.value("monitor", false))
            continue;
        microphones.push_back({source.at("name"), source.at("description")});
        if (best.empty() || source.value("default", false))
            best = microphones.back().id;
    }
    if (std::ranges::count(microphones, state_.microphone, &Choice::id) == 0)
        state_.microphone = best;
}

void Measurement::look_for_a_saved_one() {
    looking_.emplace(Arguments{"calibrate", "--undo", "--dry-run"},
                     [this](const std::string&, const std::string& failure) {
                         state_.has_one_to_take_back = failure.empty();
                         changed();
                     });
}

Arguments Measurement::with_microphone(Arguments words) const {
    words.insert(words.end(), {"--events", "--microphone", state_.microphone});
    return words;
}

void Measurement::listen() {
    if (state_.stage == Stage::choosing) {
        recording_.reset();
        state_.level_db = state_.peak_db = State().level_db;
        const auto ended = [this](const std::string&, const std::string& failure) {
            if (state_.failure.empty())
                state_.failure = failure;
            changed();
        };
        if (listening_ && !state_.microphone.empty())
            recording_.emplace(with_microphone({"calibrate", "--listen"}), ended,
                               [this](const std::string& line) { take_event(line); });
    }
    changed();
}

void Measurement::choose_microphone(const std::string& name) {
    state_.microphone = name;
    state_.failure.clear();
    listen();
}

void Measurement::choose_microphone_file(const std::string& file) {
    state_.microphone_file = file;
    changed();
}

void Measurement::choose_places(int places) {
    state_.places = places;
    changed();
}

void Measurement::start() {
    Arguments words = with_microphone({"calibrate", "--places", std::to_string(state_.places)});
    if (!state_.microphone_file.empty())
        words.insert(words.end(), {"--microphone-file", state_.microphone_file});
    state_.stage = Stage::measuring;
    state_.place = 1;
    state_.fraction = 0;
    state_.channel.clear();
    state_.failure.clear();
    const auto ended = [this](const std::string&, const std::string& failure) {
        if (state_.failure.empty())
            state_.failure = failure;
        state_.stage = failure.empty() ? Stage::measured : Stage::choosing;
        listen();
    };
    recording_.emplace(words, ended, [this](const std::string& line) { take_event(line); });
    changed();
}

void Measurement::take_event(const std::string& line) try {
    const auto event = nlohmann::json::parse(line);
    const std::string kind = event.at("event");
    if (kind == "progress") {
        state_.level_db = event.at("level_db");
        state_.peak_db = event.at("peak_db");
        state_.fraction = event.value("fraction", 0.0);
        state_.channel = event.value("channel", "");
    } else if (kind == "move") {
        state_.stage = Stage::moving;
        state_.place = event.at("place");
    } else if (kind == "result") {
        state_.result = read_result(event);
    } else if (kind == "error") {
        state_.failure = event.at("message");
    }
    changed();
} catch (const nlohmann::json::exception&) { // A newer command may say more than we know.
}

void Measurement::go_on() {
    state_.stage = Stage::measuring;
    state_.fraction = 0;
    recording_->let_go_on();
    changed();
}

void Measurement::discard() {
    state_.stage = Stage::choosing;
    state_.result = {};
    listen();
}

void Measurement::keep(const std::function<void()>& done) {
    change_settings({"calibrate", "--last", "--save"}, done);
}

void Measurement::take_back(const std::function<void()>& done) {
    change_settings({"calibrate", "--undo"}, done);
}

void Measurement::change_settings(const Arguments& words, const std::function<void()>& done) {
    if (saving_) // A second click must not save twice.
        return;
    saving_.emplace(words, [this, done](const std::string&, const std::string& failure) {
        saving_.reset();
        state_.failure = failure;
        if (!failure.empty())
            return changed();
        look_for_a_saved_one();
        discard();
        done();
    });
}

} // namespace encircle
