#pragma once

#include "window/floor_plan.hpp"
#include "window/glow.hpp"
#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// The room from above. Each loudspeaker is a button over the picture, so that the keyboard and
/// screen readers reach it.
class RoomView : public Gtk::Widget {
public:
    explicit RoomView(Model& model);
    ~RoomView() override;

    /// Of the real loudspeakers; the first if there is none of this name.
    void select(const std::string& channel);
    const std::string& selected() const { return selected_; }
    sigc::signal<void()> selection_changed;

private:
    void measure_vfunc(Gtk::Orientation orientation, int for_size, int& minimum, int& natural,
                       int& minimum_baseline, int& natural_baseline) const override;
    void size_allocate_vfunc(int width, int height, int baseline) override;
    void snapshot_vfunc(const Glib::RefPtr<Gtk::Snapshot>& snapshot) override;

    void show_speakers();
    void make_buttons();
    void remove_buttons();
    void test(Loudspeaker speaker);
    bool on_key(std::size_t index, guint key, Gdk::ModifierType modifiers);
    void begin_drag(Spot at);
    void go_on_dragging(Spot offset);
    void move(const Loudspeaker& moved, double step);

    Model& model_;
    Loudspeakers speakers_;
    std::vector<std::unique_ptr<Gtk::Button>> buttons_;
    FloorPlan plan_;
    std::vector<Spot> spots_;
    Glow glow_;
    std::string selected_;
    std::optional<Loudspeaker> tested_, next_tested_;

    struct Grip {
        std::size_t index;
        Spot start;
        bool moving = false;
    };
    std::optional<Grip> grip_;
    Glib::RefPtr<Gtk::GestureDrag> drag_ = Gtk::GestureDrag::create();
};

} // namespace encircle
