#pragma once

#include "window/model.hpp"
#include "window/room/glow.hpp"
#include "window/room/kept_drawing.hpp"
#include "window/speaker_test.hpp"

namespace encircle {

/// The room from above. Each loudspeaker is a button over the picture, so that the keyboard and
/// screen readers reach it.
class RoomView : public Gtk::Widget {
public:
    RoomView(Model& model, SpeakerTest& test);
    ~RoomView() override;

    /// Of the real loudspeakers; the first if there is none of this name.
    void select(const std::string& channel);
    const std::string& selected() const { return selected_; }
    sigc::signal<void()> selection_changed;

private:
    /// What stands for one loudspeaker.
    struct Figure {
        Gtk::Button button;
        Gtk::Label name;
        KeptDrawing glow, cabinet;
    };

    void measure_vfunc(Gtk::Orientation orientation, int for_size, int& minimum, int& natural,
                       int& minimum_baseline, int& natural_baseline) const override;
    void size_allocate_vfunc(int width, int height, int baseline) override;
    void snapshot_vfunc(const Glib::RefPtr<Gtk::Snapshot>& snapshot) override;

    void show_speakers();
    void show_meters(const Meters& meters);
    void make_figures();
    void remove_figures();
    void place_names(std::vector<Patch> taken);
    bool on_key(std::size_t index, guint key, Gdk::ModifierType modifiers);
    std::optional<std::size_t> speaker_at(const std::vector<Spot>& spots, Spot at) const;
    void go_on_dragging(Spot offset);
    void end_drag();
    void move(const Loudspeaker& moved, double step);

    Model& model_;
    SpeakerTest& test_;
    Loudspeakers speakers_;
    std::vector<std::unique_ptr<Figure>> figures_;
    FloorPlan plan_;
    std::vector<Spot> spots_;
    Glow glow_;
    KeptDrawing floor_, rays_, listener_;
    std::string selected_;

    struct Grip {
        std::size_t index;
        Loudspeaker before;
        std::vector<Spot> spots_before;
        bool moving = false;
        std::optional<std::size_t> over = {}; ///< The other loudspeaker that it is held over
    };
    std::optional<Grip> grip_;
    Glib::RefPtr<Gtk::GestureDrag> drag_ = Gtk::GestureDrag::create();
};

} // namespace encircle
