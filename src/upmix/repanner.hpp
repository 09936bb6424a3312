#pragma once

#include "dsp/stft.hpp"
#include "upmix/panorama.hpp"
#include "upmix/repan_kernels.hpp"

#include <array>

namespace encircle {

/// Plays a `FrontImage` on the loudspeakers of a panorama.
class Repanner {
public:
    /// `restore_seconds` is how slowly each bin's power is put right; 0 is frame by frame.
    Repanner(const Panorama& panorama, double dialogue_db, double restore_seconds, Framing framing,
             const Setup& setup);

    /// The loudspeakers that it uses, in the order of its spectra.
    const SpeakerList& speakers() const { return speakers_; }

    /// Their feeds, with room for more after them.
    std::array<float*, 2 * max_speakers> feeds_in_order(Outputs feeds) const noexcept {
        std::array<float*, 2 * max_speakers> ordered{};
        for (std::size_t index = 0; index < speakers_.size(); ++index)
            ordered[index] = feeds[speakers_[index]];
        return ordered;
    }

    /// To be filled before each `process`.
    const FrontImage& image() const { return job_.image; }

    void process(const Split* spectra) noexcept {
        job_.spectra = spectra;
        kernels_.repan(job_);
    }

private:
    RepanKernels kernels_;
    SpeakerList speakers_;
    std::vector<std::vector<RepanJob::Hinge>> hinges_;
    std::vector<RepanJob::Output> outputs_;
    Spectra parts_;
    Planes values_;
    RepanJob job_;
};

} // namespace encircle
