#include "window/model.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "control/socket.hpp"

#include <glibmm/main.h>
#include <nlohmann/json.hpp>

namespace encircle {
namespace {

constexpr unsigned status_interval_ms = 300;
constexpr unsigned meter_interval_ms = 50;
constexpr unsigned change_interval_ms = 20; // A little over a control's ramp

nlohmann::json command(const char* name) {
    return {{"command", name}};
}

nlohmann::json request_for(const Values& changes, bool save = true) {
    auto request = command("set");
    request["save"] = save;
    for (const auto& [key, value] : changes) // The daemon takes one pair of quotes off.
        request["changes"].push_back(fmt::format("{}=\"{}\"", key, to_text(value)));
    return request;
}

} // namespace

Model::Model() : link_([this] { on_lost(); }) {
    Glib::signal_timeout().connect(sigc::mem_fun(*this, &Model::poll), status_interval_ms);
    poll();
}

Model::~Model() {
    queued_.merge(sent_);
    queued_.merge(unsaved_);
    try {
        if (!queued_.empty())
            ControlClient().ask(request_for(queued_));
    } catch (const std::exception& error) {
        print_message(error.what());
    }
}

const Field& Model::field(const std::string& key) const {
    for (const auto* fields : {&fields_.of_profile, &fields_.of_speaker})
        for (const auto& field : *fields)
            if (field.key == key)
                return field;
    throw Error("the running Encircle has no setting {}", key);
}

std::optional<Value> Model::value(const std::string& key) const {
    for (const Values* values : {&queued_, &sent_, &status_.values})
        if (const auto found = values->find(key); found != values->end())
            return found->second;
    return key == "profile" ? std::optional<Value>(status_.asked_profile) : std::nullopt;
}

Loudspeakers Model::speakers() const {
    Loudspeakers speakers = status_.speakers;
    if (const auto mode = status_.values.find("output.mode");
        mode != status_.values.end() && to_text(mode->second) == "headphones")
        std::erase_if(speakers, [](const Loudspeaker& speaker) { return !speaker.is_virtual; });
    for (auto& speaker : speakers) {
        if (speaker.is_virtual)
            continue;
        speaker.azimuth = std::get<double>(value(speaker.key("azimuth")).value());
        speaker.distance = std::get<double>(value(speaker.key("distance")).value());
    }
    return speakers;
}

void Model::set(const Values& changes) {
    if (announcing_ || phase_ != Phase::ready)
        return;
    for (const auto& [key, wanted] : changes)
        if (value(key) != wanted || status_.has_problem)
            queued_[key] = wanted;
    send_changes();
    announce();
}

void Model::set_dragging(bool dragging) {
    dragging_ = dragging;
    send_changes();
}

void Model::send_changes() {
    if (!sent_.empty() || pause_.connected())
        return;
    const bool save = !dragging_;
    if (save)
        queued_.merge(std::exchange(unsaved_, {}));
    if (queued_.empty())
        return;
    sent_ = std::exchange(queued_, {});
    link_.ask(request_for(sent_, save), [this, save](const nlohmann::json& answer) {
        const Values sent = std::exchange(sent_, {});
        if (!save && !answer.contains("error"))
            for (const auto& [key, value] : sent)
                unsaved_[key] = value;
        const auto resume = [this] {
            pause_.disconnect();
            send_changes();
            return false;
        };
        pause_ = Glib::signal_timeout().connect(sigc::track_obj(resume, *this), change_interval_ms);
        if (is_refusal(answer, sent.size() == 1 ? sent.begin()->first : ""))
            announce();
        else
            take_status(answer);
    });
}

void Model::choose_device(const std::string& name) {
    if (announcing_)
        return;
    auto request = command("choose");
    request["device"] = name;
    link_.ask(request, [this](const nlohmann::json& answer) { take_status(answer); });
}

void Model::reset() {
    queued_.clear();
    unsaved_.clear();
    link_.ask(command("reset"), [this](const nlohmann::json& answer) { take_status(answer); });
}

void Model::export_profile(const sigc::slot<void(const std::string&)>& take) {
    link_.ask(command("export"), [this, take](const nlohmann::json& answer) {
        if (!is_refusal(answer))
            take(answer.at("profile").get<std::string>());
    });
}

void Model::set_watched(bool watched) {
    watched_ = watched;
    pace_meters();
}

bool Model::poll() {
    if (link_.connected()) {
        poll_status();
    } else if (link_.connect()) {
        phase_ = Phase::connecting;
        link_.ask(command("settings"), [this](const nlohmann::json& answer) {
            phase_ = answer.contains("error") ? Phase::outdated : Phase::waiting;
            if (phase_ == Phase::outdated)
                return announce();
            fields_ = read_fields(answer);
            poll_status();
        });
    } else if (phase_ != Phase::stopped) {
        on_lost();
    }
    return true;
}

void Model::poll_status() {
    if (phase_ < Phase::waiting || std::exchange(status_asked_, true))
        return;
    link_.ask(command("choices"), [this](const nlohmann::json& answer) {
        if (!answer.contains("error"))
            choices_ = read_choices(answer);
    });
    link_.ask(command("status"), [this](const nlohmann::json& answer) {
        status_asked_ = false;
        if (!answer.contains("error")) // As when the server is just going; the next will tell.
            take_status(answer);
    });
}

void Model::pace_meters() {
    const bool wanted = watched_ && status_.state == "playing";
    if (wanted == meter_clock_.connected())
        return;
    if (wanted) {
        meter_clock_ = Glib::signal_timeout().connect(
            sigc::bind_return(sigc::mem_fun(*this, &Model::poll_meters), true), meter_interval_ms);
    } else {
        meter_clock_.disconnect();
        metered({});
    }
}

void Model::poll_meters() {
    if (link_.busy())
        return;
    link_.ask(command("meters"), [this](const nlohmann::json& answer) {
        if (!answer.contains("error") && meter_clock_.connected())
            metered(read_meters(answer));
    });
}

void Model::take_status(const nlohmann::json& answer) {
    if (is_refusal(answer))
        return;
    status_ = read_status(answer);
    phase_ = status_.target.empty() ? Phase::waiting : Phase::ready;
    announce();
}

bool Model::is_refusal(const nlohmann::json& answer, const std::string& key) {
    if (!answer.contains("error"))
        return false;
    complain(answer["error"], key);
    return true;
}

void Model::add_messenger(const Messenger& messenger) {
    messengers_.remove_if(std::mem_fn(&Messenger::empty));
    messengers_.push_front(messenger);
}

void Model::complain(const std::string& cause, const std::string& key) {
    for (const auto& messenger : messengers_)
        if (messenger(key, cause))
            return;
}

void Model::on_lost() {
    phase_ = Phase::stopped;
    status_ = {};
    queued_.clear();
    sent_.clear();
    unsaved_.clear();
    status_asked_ = false;
    announce();
}

void Model::announce() {
    pace_meters();
    const bool was_announcing = std::exchange(announcing_, true);
    changed();
    announcing_ = was_announcing;
}

} // namespace encircle
