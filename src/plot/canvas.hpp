// What the pictures share: colours, text, and the two kinds of file.
#pragma once

#include "base/handle.hpp"

#include <cairo.h>

#include <functional>
#include <string>

namespace encircle {

enum class PictureFormat { svg, png };

struct Colour {
    double red, green, blue;
};
constexpr Colour paper{0.08, 0.09, 0.12};
constexpr Colour ink{0.88, 0.89, 0.92};
constexpr Colour faint_ink{0.55, 0.58, 0.65};
constexpr Colour rule{0.2, 0.22, 0.28};

struct Box {
    double x, y, width, height;
};

class Canvas {
public:
    /// It starts as blank paper.
    explicit Canvas(cairo_surface_t* surface);

protected:
    void use(Colour colour);
    void fill(Box box, Colour colour);

    /// `anchor` is the share of the text that lies left of x.
    void text(const std::string& words, double x, double y, double anchor,
              Colour colour = faint_ink, double size = 12);

    Handle<cairo_t, cairo_destroy> cairo_;
};

/// The bytes of the file. Text is drawn as shapes, so none of it can become markup.
std::string picture_bytes(double width, double height, PictureFormat format,
                          const std::function<void(cairo_surface_t*)>& paint);

} // namespace encircle
