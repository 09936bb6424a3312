#pragma once

#include "window/errand.hpp"
#include "window/model.hpp"
#include "window/widgets.hpp"

namespace encircle {

/// Exports and imports profiles, with their EQ and head files. The command does the work.
class Sharing {
public:
    Sharing(Model& model, Gtk::Widget& parent) : model_(model), parent_(parent) {}

    void export_profile();
    void import_profile();

private:
    void offer(const std::string& imported);

    Model& model_;
    Gtk::Widget& parent_;
    std::optional<Errand> exporting_, importing_;
};

} // namespace encircle
