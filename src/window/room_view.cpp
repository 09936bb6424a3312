#include "window/room_view.hpp"

#include "window/controls.hpp"
#include "window/launcher.hpp"
#include "window/room_painter.hpp"
#include "window/wording.hpp"

namespace encircle {
namespace {

constexpr double drag_threshold = 5; // pixels

bool is_same_speaker(const Loudspeaker& one, const Loudspeaker& other) {
    return one.channel == other.channel && one.is_virtual == other.is_virtual;
}

} // namespace

RoomView::RoomView(Model& model) : model_(model) {
    set_accessible_name(*this, _("The room from above"));
    set_expand();
    set_overflow(Gtk::Overflow::HIDDEN);
    follow(model, *this, [this] { show_speakers(); });
    const auto show_meters = [this](const Meters& meters) {
        glow_.take(meters, model_.status().volume);
        queue_draw();
    };
    model.metered.connect(sigc::track_obj(show_meters, *this));

    drag_->set_propagation_phase(Gtk::PropagationPhase::CAPTURE);
    drag_->signal_drag_begin().connect([this](double x, double y) { begin_drag({x, y}); });
    drag_->signal_drag_update().connect([this](double x, double y) { go_on_dragging({x, y}); });
    drag_->signal_drag_end().connect([this](double, double) {
        grip_.reset();
        queue_allocate();
    });
    add_controller(drag_);
    report_drags(model, *this);
}

RoomView::~RoomView() {
    remove_buttons();
}

void RoomView::select(const std::string& channel) {
    std::string found;
    for (const auto& speaker : speakers_)
        if (!speaker.is_virtual && (found.empty() || speaker.channel == channel))
            found = speaker.channel;
    if (std::exchange(selected_, found) == found)
        return;
    queue_draw();
    selection_changed();
}

void RoomView::show_speakers() {
    const Loudspeakers before = std::exchange(speakers_, model_.speakers());
    if (before == speakers_)
        return;
    if (!std::ranges::equal(before, speakers_, is_same_speaker))
        make_buttons();
    for (std::size_t index = 0; index < speakers_.size(); ++index) {
        const Loudspeaker& speaker = speakers_[index];
        const Glib::ustring place = speaker.enabled ? place_of(speaker) : _("Not in use");
        buttons_[index]->set_tooltip_text(title_of(speaker) + "\n" + place);
        set_accessible_description(*buttons_[index], place);
        set_css_class(*buttons_[index], "unused", !speaker.enabled);
    }
    spots_ = plan_.spots_of(speakers_);
    select(std::string(selected_));
    queue_allocate();
    queue_draw();
}

void RoomView::make_buttons() {
    grip_.reset();
    remove_buttons();
    for (std::size_t index = 0; index < speakers_.size(); ++index) {
        auto& button =
            *buttons_.emplace_back(std::make_unique<Gtk::Button>(speakers_[index].channel));
        button.set_css_classes({"flat", "loudspeaker"});
        set_accessible_name(button, title_of(speakers_[index]));
        button.signal_clicked().connect([this, index] { test(speakers_[index]); });
        if (!speakers_[index].is_virtual) {
            const auto keys = Gtk::EventControllerKey::create();
            keys->signal_key_pressed().connect(
                [this, index](guint key, guint, Gdk::ModifierType modifiers) {
                    return on_key(index, key, modifiers);
                },
                false);
            button.add_controller(keys);
        }
        button.set_parent(*this);
    }
}

void RoomView::remove_buttons() {
    for (const auto& button : buttons_)
        button->unparent();
    buttons_.clear();
}

// One sound at a time: a click during one is played after it.
void RoomView::test(Loudspeaker speaker) {
    if (!speaker.is_virtual)
        select(speaker.channel);
    if (!speaker.enabled)
        return;
    if (tested_) {
        next_tested_ = std::move(speaker);
        return;
    }
    const auto finished = [this](const std::string& errors) {
        tested_.reset();
        queue_draw();
        if (!errors.empty())
            model_.complain(errors);
        if (const auto next = std::exchange(next_tested_, std::nullopt))
            test(*next);
    };
    tested_ = speaker;
    queue_draw();
    play_test_sound(speaker, sigc::track_obj(finished, *this));
}

bool RoomView::on_key(std::size_t index, guint key, Gdk::ModifierType modifiers) {
    const bool fine = (modifiers & Gdk::ModifierType::SHIFT_MASK) != Gdk::ModifierType{};
    const int turn = key == GDK_KEY_Left ? 1 : key == GDK_KEY_Right ? -1 : 0;
    const int away = key == GDK_KEY_Up ? 1 : key == GDK_KEY_Down ? -1 : 0;
    if ((turn == 0 && away == 0) || !speakers_[index].enabled)
        return false;
    Loudspeaker moved = speakers_[index];
    moved.azimuth += turn * (fine ? 1 : 5);
    moved.distance = std::round(100 * moved.distance + away * (fine ? 1 : 10)) / 100;
    move(moved, turn < 0 ? -1 : 1);
    return true;
}

void RoomView::begin_drag(Spot at) {
    grip_.reset();
    for (std::size_t index = 0; index < spots_.size(); ++index)
        if (!speakers_[index].is_virtual && speakers_[index].enabled &&
            std::abs(at - spots_[index]) < 0.6 * plan_.size_of(speakers_[index]))
            grip_ = {index, spots_[index]};
}

void RoomView::go_on_dragging(Spot offset) {
    if (!grip_ || (!grip_->moving && std::abs(offset) < drag_threshold))
        return;
    grip_->moving = true;
    drag_->set_state(Gtk::EventSequenceState::CLAIMED); // So it is no click.
    move(plan_.placed_at(speakers_[grip_->index], grip_->start + offset), 1);
}

void RoomView::move(const Loudspeaker& moved, double step) {
    const Domain& distances = model_.field("distance").domain;
    select(moved.channel);
    model_.set(
        {{moved.key("azimuth"), free_azimuth(moved, speakers_, step)},
         {moved.key("distance"), std::clamp(moved.distance, distances.least, distances.most)}});
}

void RoomView::measure_vfunc(Gtk::Orientation /*orientation*/, int /*for_size*/, int& minimum,
                             int& natural, int& minimum_baseline, int& natural_baseline) const {
    minimum = 260;
    natural = 340;
    minimum_baseline = natural_baseline = -1;
}

void RoomView::size_allocate_vfunc(int width, int height, int /*baseline*/) {
    if (!grip_) // The scale must not slide under a loudspeaker that is being dragged.
        plan_ = FloorPlan(speakers_, width, height);
    spots_ = plan_.spots_of(speakers_);
    for (std::size_t index = 0; index < buttons_.size(); ++index) {
        Gtk::Requisition least;
        Gtk::Requisition natural;
        buttons_[index]->get_preferred_size(least, natural);
        const int side = std::max({least.get_width(), least.get_height(),
                                   static_cast<int>(plan_.size_of(speakers_[index]))});
        const Spot corner = spots_[index] - Spot(side, side) / 2.0;
        buttons_[index]->size_allocate({static_cast<int>(std::lround(corner.real())),
                                        static_cast<int>(std::lround(corner.imag())), side, side},
                                       -1);
    }
    queue_draw();
}

void RoomView::snapshot_vfunc(const Glib::RefPtr<Gtk::Snapshot>& snapshot) {
    const auto brightness = [&](const Loudspeaker& speaker) {
        return tested_ && is_same_speaker(*tested_, speaker) ? 1 : glow_.of(speaker);
    };
    {
        RoomPainter painter(
            *this, snapshot->append_cairo(Gdk::Rectangle(0, 0, get_width(), get_height())), plan_);
        painter.floor();
        for (std::size_t index = 0; index < speakers_.size(); ++index)
            painter.glow(speakers_[index], spots_[index], brightness(speakers_[index]));
        painter.direct_sound(glow_.rays());
        painter.listener(plan_.farthest == 0);
        for (std::size_t index = 0; index < speakers_.size(); ++index) {
            const Loudspeaker& speaker = speakers_[index];
            painter.cabinet(speaker, spots_[index], brightness(speaker),
                            !speaker.is_virtual && speaker.channel == selected_);
        }
    }
    for (const auto& button : buttons_)
        snapshot_child(*button, snapshot);
}

} // namespace encircle
