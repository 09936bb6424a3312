#pragma once

#include "dsp/spectra/stft.hpp"
#include "upmix/panorama.hpp"
#include "upmix/repan_kernels.hpp"

#include <array>

namespace encircle {

/// Plays a `FrontImage` on the loudspeakers of a panorama. Its methods are real-time safe.
class Repanner {
public:
    /// `restore_seconds` is how slowly each bin's power is put right; 0 is frame by frame.
    Repanner(Panorama panorama, double restore_seconds, Framing framing, const ProcessSpec& spec);

    /// The loudspeakers that it may use. Theirs are the first outputs of the STFT.
    const SpeakerList& speakers() const { return panorama_.reachable(); }

    /// Their feeds, with room for more after them.
    std::array<float*, 2 * max_speakers> feeds_in_order(Outputs feeds) const noexcept {
        std::array<float*, 2 * max_speakers> ordered{};
        for (std::size_t index = 0; index < speakers().size(); ++index)
            ordered[index] = feeds[speakers()[index]];
        return ordered;
    }

    /// Takes the width and the centre.
    void steer(const UpmixSettings& settings, std::size_t ramp_frames) noexcept;

    /// To be filled before each `process`.
    const FrontImage& image() const { return job_.image; }

    /// Fills the output spectra of the loudspeakers in use, and lets the others rest.
    void process(Stft& stft) noexcept { kernels_.repan(begin_hop(stft)); }

    /// In place of `process`, for a method whose own kernel carries the job out.
    const RepanJob& begin_hop(Stft& stft) noexcept;

private:
    void follow_panorama() noexcept;

    RepanKernels kernels_;
    Panorama panorama_;
    std::size_t hop_;
    Gains centre_gains_;

    // For the loudspeakers in use, with room for all
    std::vector<RepanJob::Hinge> hinges_;
    std::array<bool, max_speakers> in_use_{};

    Spectra parts_;
    Planes values_;
    RepanJob job_;
};

} // namespace encircle
