#pragma once

#include "dsp/spectra/real_fft.hpp"
#include "engine/meter_snapshot.hpp"
#include "space/layout.hpp"

#include <complex>

namespace encircle {

/// Finds the directions of the direct sound in loudspeakers' feeds, whichever method made them.
///
/// A panned source is coherent on two loudspeakers and absent from the rest. So each bin's direct
/// power is what its two loudest feeds have in common, less all that the others have. It lies
/// where the two loudspeakers' directions, weighted by amplitude, sum to: the inverse of VBAP.
class Locator {
public:
    Locator(const Layout& layout, const ProcessSpec& spec);

    std::size_t excerpt_frames() const;

    /// Not for the audio thread.
    std::array<float, MeterSnapshot::directions> locate(Inputs excerpt);

private:
    static constexpr std::size_t frame_count = 7; ///< They overlap by half.

    struct BinSource {
        double power, azimuth;
    };

    void transform(Inputs excerpt);
    BinSource source_in(std::size_t bin) const;
    std::complex<float> at(std::size_t place, std::size_t frame, std::size_t bin) const;

    SpeakerList ring_;
    std::vector<std::complex<double>> directions_; ///< Unit vectors, in the order of the ring
    Samples window_;
    RealFft fft_;
    Spectra spectra_;
};

} // namespace encircle
