#pragma once

#include "render/bass.hpp"
#include "render/renderer.hpp"

namespace encircle {

/// Real loudspeakers: bass management, then the delay and level that make each of them arrive as
/// the farthest one does.
class Speakers final : public Renderer {
public:
    Speakers(Layout layout, const BassSettings& bass, const Setup& setup);

    const Layout& layout() const override { return layout_; }
    Inputs process(Outputs feeds, std::size_t frames) noexcept override;
    double tail() const override { return tail_; }

private:
    Layout layout_;
    BlockKernels blocks_;
    std::optional<BassRedirect> redirect_;
    std::vector<float> gains_;
    std::vector<Delay> delays_;
    std::vector<const float*> outputs_;
    double tail_;
};

} // namespace encircle
