#pragma once

#include "space/layout.hpp"

#include <array>

namespace encircle {

/// The loudspeakers that play ambience, and how much of each side's they take.
/// The front pair is not among them: it keeps the recording's own.
struct AmbienceSpeakers {
    explicit AmbienceSpeakers(const Layout& layout);

    struct Member {
        std::size_t speaker;
        std::array<double, 2> gains; ///< Of left and right; each has unit power over a layer.
    };
    using Layer = std::vector<Member>;

    Layer around; ///< Beside, behind and below.
    Layer above;

    bool empty() const { return around.empty() && above.empty(); }

    /// Whether any of them plays both sides.
    bool mix_sides() const;
};

} // namespace encircle
