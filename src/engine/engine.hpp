#pragma once

#include "base/mailbox.hpp"
#include "dsp/dynamics/limiter.hpp"
#include "engine/assets.hpp"
#include "engine/meter.hpp"
#include "render/loudspeakers/bass.hpp"
#include "render/renderer.hpp"
#include "upmix/upmixer.hpp"

namespace encircle {

constexpr double min_rate = 8000;
constexpr double max_rate = 384000;

/// What an engine is connected to.
struct Ports {
    Channels inputs = stereo_channels(); ///< Only FL FR is upmixed; the rest is surround already.
    Channels outputs = {}; ///< A device's channels in its order; empty for the profile's own.

    /// The surround inputs hold stereo in FL and FR, so those two are upmixed after all.
    bool padded = false;

    bool carry_stereo() const { return padded || inputs == stereo_channels(); }
};

/// The whole way of the sound: upmixer, renderer, limiter.
///
/// Its output does not depend on how the input is cut into blocks. Once digital silence has let
/// every tail die away it sleeps, and costs next to nothing until the next sound.
class Engine {
public:
    /// Any thread but the audio thread. Throws an Error if the profile cannot be played.
    Engine(const Profile& profile, const Assets& assets, const Ports& ports,
           const ProcessSpec& spec);

    /// The same, reading the profile's files first.
    Engine(const Profile& profile, const Ports& ports, const ProcessSpec& spec)
        : Engine(profile, assets_to_play(profile), ports, spec) {}

    /// Control thread. Whether `profile` differs only in controls, and in what has no bearing.
    bool can_become(const Profile& profile) const;

    /// Control thread. The controls of such a profile ramp in, from the next block on.
    void set_controls(const Profile& profile);

    /// Audio thread; any number of frames. An output may share its memory with an input.
    void process(Inputs in, Outputs out, std::size_t frames) noexcept;

    // Any thread
    const Ports& ports() const { return ports_; }
    double rate() const { return rate_; }
    std::size_t latency() const;

    /// Audio thread.
    bool asleep() const { return silent_frames_ == frames_to_sleep_; }

    /// Audio thread. Whether it has slept for the last `frames`, which were then all zero.
    bool slept_through(std::size_t frames) const { return slept_frames_ >= frames; }

    /// Control thread.
    std::optional<Reading> read_meters() { return meter_->read(); }

private:
    struct Controls {
        double gain;
        UpmixSettings upmix;
        RenderControls render;
    };

    Controls controls_of(const Profile& profile) const;
    void steer(const Controls& controls) noexcept;
    std::size_t advance(Inputs in, Outputs out, std::size_t offset, std::size_t most) noexcept;
    std::size_t leading_silence(std::size_t frames) const noexcept;
    std::size_t trailing_silence(std::size_t frames) const noexcept;
    void play(Outputs out, std::size_t offset, std::size_t frames) noexcept;

    Ports ports_;
    double rate_;
    BlockKernels blocks_;
    Profile fitted_;
    Mailbox<Controls> controls_;
    RampedGain gain_;
    std::unique_ptr<Renderer> renderer_;
    std::unique_ptr<Upmixer> upmixer_;
    std::optional<BassCopy> bass_copy_;
    std::optional<Limiter> limiter_;
    std::optional<Meter> meter_;

    Planes input_, feeds_;
    std::vector<std::size_t> routes_; ///< The output of each of the renderer's channels.

    /// The other outputs, each with the output that it copies, or none for silence.
    std::vector<std::pair<std::size_t, std::optional<std::size_t>>> other_outputs_;
    std::vector<float*> routed_;

    std::size_t frames_to_sleep_, silent_frames_;
    std::uint64_t slept_frames_ = 0;
};

} // namespace encircle
