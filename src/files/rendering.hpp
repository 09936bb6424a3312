#pragma once

#include "engine/engine.hpp"
#include "files/reader.hpp"

#include <functional>

namespace encircle {

/// Runs a file through an engine, with the latency removed: the output has the input's length.
class Rendering {
public:
    static constexpr std::size_t block_frames = 1024;

    Rendering(AudioReader& reader, const Profile& profile);

    const Channels& outputs() const { return engine_.ports().outputs; }
    void print_warnings() const;

    using Consumer = std::function<void(Inputs planes, std::size_t frames)>;

    /// Hands over the result block by block, and the input too if `observe_input` is given.
    void run(const Consumer& consume, const Consumer& observe_input = {});

private:
    AudioReader& reader_;
    bool is_mono_;
    Engine engine_;
};

} // namespace encircle
