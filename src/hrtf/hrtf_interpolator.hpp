#pragma once

#include "dsp/spectra/odd_frequency_fft.hpp"
#include "hrtf/direct_sound.hpp"
#include "space/sphere_mesh.hpp"

namespace encircle {

/// Interpolates an HRTF set's direct sound for head tracking. It is immutable, so any thread may
/// use it.
///
/// Responses that arrive at different times comb when they are mixed. So each measurement is kept
/// as two short minimum-phase HRIRs and an interaural time difference (ITD).
/// Both are interpolated between the three measurements around a direction. Below 1.4 kHz, where
/// hearing compares phase, the HRIRs keep the measured interaural phase difference.
class HrtfInterpolator {
public:
    /// A direction's response is the weighted sum of `spectra`, with the left ear `half_itd` frames
    /// earlier and the right as much later.
    struct Blend {
        std::array<const float*, 3> spectra; ///< Each an `InterleavedPair`
        std::array<float, 3> weights;
        float half_itd;
    };

    /// The responses leave this much of the transform empty: one block for the signal, and one for
    /// a partition of another filter.
    static constexpr std::size_t spare_taps = 2 * Convolver::latency;

    HrtfInterpolator(const HrtfSet& hrtfs, double rate, Flattening flattening);

    /// The transform whose spectra it gives.
    const OddFrequencyFft& fft() const { return fft_; }
    std::size_t size() const { return fft_.size(); }

    /// Real-time safe. `hint` starts at 0, and speeds up the next call for a direction nearby.
    Blend towards(Vector3 direction, std::size_t& hint) const noexcept;

    /// The same as an HRIR pair, for filter design.
    TapsPair taps_towards(Vector3 direction) const;

private:
    struct Grid;
    HrtfInterpolator(const HrtfSet& hrtfs, const Grid& grid, double rate, Flattening flattening);
    void keep(std::size_t point, const MinimumPhaseHrtf& ears, double rate);

    OddFrequencyFft fft_;
    SphereMesh mesh_;
    Planes spectra_; ///< An `InterleavedPair` for each point of the mesh
    std::vector<double> half_itds_;
    float max_half_itd_;
};

/// Empty if the set has enough directions for head tracking.
std::optional<Message> why_not_trackable(const HrtfSet& hrtfs);

} // namespace encircle
