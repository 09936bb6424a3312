#include "spa-plugin/port.hpp"

#include <spa/node/utils.h>
#include <spa/param/audio/format-utils.h>

#include <cerrno>

namespace encircle {

spa_param_info param_info(std::uint32_t id, std::uint32_t flags) {
    spa_param_info info{};
    info.id = id;
    info.flags = flags;
    return info;
}

std::uint32_t& flags_of(std::span<spa_param_info> params, std::uint32_t id) {
    return std::ranges::find(params, id, &spa_param_info::id)->flags;
}

Port::Port(spa_direction direction, std::uint32_t id, Channel channel, std::size_t max_frames)
    : direction_(direction), id_(id),
      channel_(channel), params_{param_info(SPA_PARAM_EnumFormat, SPA_PARAM_INFO_READ),
                                 param_info(SPA_PARAM_Format, SPA_PARAM_INFO_WRITE),
                                 param_info(SPA_PARAM_Buffers, 0),
                                 param_info(SPA_PARAM_IO, SPA_PARAM_INFO_READ),
                                 param_info(SPA_PARAM_Latency, SPA_PARAM_INFO_READWRITE)},
      max_frames_(max_frames), scratch_(std::make_unique_for_overwrite<Floats>(max_frames)) {}

void Port::describe(spa_hook_list& listeners, bool fully) {
    const std::string channel = name_of(channel_);
    const std::string name = (direction_ == SPA_DIRECTION_INPUT ? "input_" : "output_") + channel;
    const std::array<spa_dict_item, 3> items{{{"format.dsp", "32 bit float mono audio"},
                                              {"audio.channel", channel.c_str()},
                                              {"port.name", name.c_str()}}};
    const spa_dict props{0, items.size(), items.data()};

    spa_port_info info{};
    info.change_mask = SPA_PORT_CHANGE_MASK_PARAMS |
                       (fully ? SPA_PORT_CHANGE_MASK_FLAGS | SPA_PORT_CHANGE_MASK_PROPS : 0);
    info.flags = SPA_PORT_FLAG_NO_REF | SPA_PORT_FLAG_OPTIONAL | SPA_PORT_FLAG_DYNAMIC_DATA;
    info.props = &props;
    info.params = params_.data();
    info.n_params = params_.size();
    spa_node_emit_port_info(&listeners, direction_, id_, &info);
}

void Port::touch(std::uint32_t param_id) {
    flags_of(params_, param_id) ^= SPA_PARAM_INFO_SERIAL;
}

std::optional<Pods> Port::params(std::uint32_t id) const {
    const auto buffers = [&](spa_pod_builder* builder) {
        const auto bytes = static_cast<int>(max_frames_ * sizeof(float));
        spa_pod_builder_add(builder, SPA_PARAM_BUFFERS_buffers,
                            SPA_POD_CHOICE_RANGE_Int(2, 1, int{max_buffers}),
                            SPA_PARAM_BUFFERS_blocks, SPA_POD_Int(1), SPA_PARAM_BUFFERS_size,
                            SPA_POD_CHOICE_RANGE_Int(bytes, int{sizeof(float)}, INT32_MAX),
                            SPA_PARAM_BUFFERS_stride, SPA_POD_Int(int{sizeof(float)}), 0);
    };
    const auto io = [](spa_pod_builder* builder) {
        spa_pod_builder_add(builder, SPA_PARAM_IO_id, SPA_POD_Id(SPA_IO_Buffers), SPA_PARAM_IO_size,
                            SPA_POD_Int(int{sizeof(spa_io_buffers)}), 0);
    };
    switch (id) {
    case SPA_PARAM_EnumFormat:
        return Pods{mono_format_pod(id)};
    case SPA_PARAM_Format:
        return has_format_ ? Pods{mono_format_pod(id)} : Pods{};
    case SPA_PARAM_Buffers:
        return has_format_ ? Pods{object_pod(SPA_TYPE_OBJECT_ParamBuffers, id, buffers)} : Pods{};
    case SPA_PARAM_IO:
        return Pods{object_pod(SPA_TYPE_OBJECT_ParamIO, id, io)};
    default:
        return std::nullopt;
    }
}

int Port::set_format(const spa_pod* format) {
    if (format != nullptr) {
        std::uint32_t type = 0;
        std::uint32_t subtype = 0;
        spa_audio_info_dsp dsp{};
        if (spa_format_parse(format, &type, &subtype) < 0 || type != SPA_MEDIA_TYPE_audio ||
            subtype != SPA_MEDIA_SUBTYPE_dsp || spa_format_audio_dsp_parse(format, &dsp) < 0 ||
            dsp.format != SPA_AUDIO_FORMAT_DSP_F32)
            return -EINVAL;
    }
    has_format_ = format != nullptr;
    if (!has_format_)
        buffer_count_ = 0;
    flags_of(params_, SPA_PARAM_Format) =
        has_format_ ? SPA_PARAM_INFO_READWRITE : SPA_PARAM_INFO_WRITE;
    flags_of(params_, SPA_PARAM_Buffers) = has_format_ ? SPA_PARAM_INFO_READ : 0;
    return 0;
}

int Port::use_buffers(spa_buffer** buffers, std::uint32_t count) {
    buffer_count_ = 0;
    if (count > 0 && !has_format_)
        return -EIO;
    if (count > max_buffers)
        return -ENOSPC;
    for (std::uint32_t index = 0; index < count; ++index) {
        if (buffers[index]->n_datas < 1 || buffers[index]->datas[0].chunk == nullptr)
            return -EINVAL;
        buffers_.at(index) = buffers[index];
    }
    buffer_count_ = count;
    return 0;
}

const spa_data* Port::input_data() const noexcept {
    if (io_ == nullptr || io_->status != SPA_STATUS_HAVE_DATA || io_->buffer_id >= buffer_count_)
        return nullptr;
    const spa_data* data = buffers_[io_->buffer_id]->datas;
    return data->data != nullptr && data->chunk->offset < data->maxsize ? data : nullptr;
}

std::size_t Port::waiting() const noexcept {
    const spa_data* data = input_data();
    if (data == nullptr)
        return 0;
    return std::min(data->chunk->size, data->maxsize - data->chunk->offset) / sizeof(float);
}

const float* Port::read(std::size_t frames) noexcept {
    const spa_data* data = input_data();
    const std::size_t present = std::min(frames, waiting());
    const float* samples = data != nullptr ? static_cast<const float*>(data->data) +
                                                 data->chunk->offset / sizeof(float)
                                           : scratch_.get();
    if (io_ != nullptr)
        io_->status = SPA_STATUS_NEED_DATA;
    if (present == frames)
        return samples;
    std::fill_n(std::copy_n(samples, present, scratch_.get()), frames - present, 0.F);
    return scratch_.get();
}

// Buffers are used in turn. The graph is done with each by the end of the cycle that filled it.
float* Port::begin_write(std::size_t frames) noexcept {
    writing_ = nullptr;
    if (io_ == nullptr || buffer_count_ == 0)
        return scratch_.get();
    last_written_ = (last_written_ + 1) % buffer_count_;
    spa_data* data = buffers_[last_written_]->datas;
    if (data->data == nullptr || data->maxsize < frames * sizeof(float))
        return scratch_.get();
    writing_ = data;
    return static_cast<float*>(data->data);
}

void Port::end_write(std::size_t frames, bool silent) noexcept {
    if (writing_ == nullptr)
        return;
    *writing_->chunk = {0, static_cast<std::uint32_t>(frames * sizeof(float)), sizeof(float),
                        static_cast<std::int32_t>(silent ? SPA_CHUNK_FLAG_EMPTY : 0)};
    io_->buffer_id = last_written_;
    io_->status = SPA_STATUS_HAVE_DATA;
}

} // namespace encircle
