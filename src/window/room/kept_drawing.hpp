#pragma once

#include "base/handle.hpp"
#include "window/room/room_painter.hpp"

namespace encircle {

/// A part of the room's picture, as pixels. GTK redraws only the parts of a frame that are not the
/// very same as in the last one, so this gives it the same until what it shows has changed.
class KeptDrawing {
public:
    using Facts = std::vector<double>;

    /// `paint` is called only if `facts` or `patch` are new.
    void append(Gtk::Snapshot& snapshot, Gtk::Widget& widget, const FloorPlan& plan,
                const Patch& patch, Facts facts, const std::function<void(RoomPainter&)>& paint);

private:
    Facts facts_;
    Handle<GskRenderNode, gsk_render_node_unref> node_;
};

} // namespace encircle
