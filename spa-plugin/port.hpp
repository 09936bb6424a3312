#pragma once

#include "spa-plugin/pods.hpp"
#include "space/channel.hpp"

#include <spa/buffer/buffer.h>
#include <spa/node/io.h>
#include <spa/node/node.h>
#include <spa/utils/dict.h>

#include <array>
#include <memory>
#include <span>

namespace encircle {

/// One channel of the node, in the graph's own format.
class Port {
public:
    static constexpr std::uint32_t max_buffers = 32;

    /// `max_frames` is the longest block that the graph may ask for.
    Port(spa_direction direction, std::uint32_t id, Channel channel, std::size_t max_frames);

    // The main thread's side. The node keeps the audio thread out while buffers or IO change.

    /// Tells the listeners everything, or only which params have changed.
    void describe(spa_hook_list& listeners, bool fully);

    /// Empty if there is no such param; the node answers for latency.
    std::optional<Pods> params(std::uint32_t id) const;
    int set_format(const spa_pod* format);
    int use_buffers(spa_buffer** buffers, std::uint32_t count);
    void set_io(spa_io_buffers* io) { io_ = io; }
    void touch(std::uint32_t param_id);

    // The audio thread's side

    /// The frames that wait at an input.
    std::size_t waiting() const noexcept;

    /// Takes an input's block. What is missing is silence.
    const float* read(std::size_t frames) noexcept;

    /// Where an output's block goes; scratch space if it has no buffer that large.
    float* begin_write(std::size_t frames) noexcept;
    void end_write(std::size_t frames, bool silent) noexcept;

private:
    using Floats = float[]; // NOLINT(*-c-arrays)

    const spa_data* input_data() const noexcept;

    spa_direction direction_;
    std::uint32_t id_;
    Channel channel_;
    std::array<spa_param_info, 5> params_{};
    bool has_format_ = false;

    spa_io_buffers* io_ = nullptr;
    std::array<spa_buffer*, max_buffers> buffers_{};
    std::uint32_t buffer_count_ = 0;
    std::uint32_t last_written_ = 0;
    spa_data* writing_ = nullptr;
    std::size_t max_frames_;

    /// Not cleared, so that it takes no memory while the port has buffers.
    std::unique_ptr<Floats> scratch_;
};

spa_param_info param_info(std::uint32_t id, std::uint32_t flags);
std::uint32_t& flags_of(std::span<spa_param_info> params, std::uint32_t id);

} // namespace encircle
