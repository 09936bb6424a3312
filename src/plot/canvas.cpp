#include "plot/canvas.hpp"

#include "base/error.hpp"

#include <cairo-svg.h>

namespace encircle {

Canvas::Canvas(cairo_surface_t* surface) : cairo_(cairo_create(surface)) {
    use(paper);
    cairo_paint(cairo_.get());
}

void Canvas::use(Colour colour) {
    cairo_set_source_rgb(cairo_.get(), colour.red, colour.green, colour.blue);
}

void Canvas::fill(Box box, Colour colour) {
    use(colour);
    cairo_rectangle(cairo_.get(), box.x, box.y, box.width, box.height);
    cairo_fill(cairo_.get());
}

void Canvas::text(const std::string& words, double x, double y, double anchor, Colour colour,
                  double size) {
    cairo_text_extents_t extents{};
    cairo_set_font_size(cairo_.get(), size);
    cairo_text_extents(cairo_.get(), words.c_str(), &extents);
    use(colour);
    cairo_move_to(cairo_.get(), x - anchor * extents.x_advance, y);
    cairo_show_text(cairo_.get(), words.c_str());
    cairo_new_path(cairo_.get());
}

std::string picture_bytes(double width, double height, PictureFormat format,
                          const std::function<void(cairo_surface_t*)>& paint) {
    std::string bytes;
    const auto append = [](void* to, const unsigned char* data, unsigned length) {
        static_cast<std::string*>(to)->append(data, data + length);
        return CAIRO_STATUS_SUCCESS;
    };
    const Handle<cairo_surface_t, cairo_surface_destroy> surface(
        format == PictureFormat::svg
            ? cairo_svg_surface_create_for_stream(append, &bytes, width, height)
            : cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(width),
                                         static_cast<int>(height)));
    paint(surface.get());
    if (format == PictureFormat::png)
        cairo_surface_write_to_png_stream(surface.get(), append, &bytes);
    cairo_surface_finish(surface.get());
    if (const cairo_status_t status = cairo_surface_status(surface.get());
        status != CAIRO_STATUS_SUCCESS)
        throw Error("cannot draw: {}", cairo_status_to_string(status));
    return bytes;
}

} // namespace encircle
