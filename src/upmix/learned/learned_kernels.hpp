// The filters of the learned upmixer; docs/methods.md explains the method.
#pragma once

#include "upmix/network/bands.hpp"
#include "upmix/repan_kernels.hpp"

namespace encircle {

/// The network's outputs. They are those of tools/training/steering.py.
namespace upmix_output {
enum : std::size_t {
    centre,
    around,
    null_centre,
    null_time_scales,
    leak_time_scales = null_time_scales + time_scale::count
};
}

/// What is to be done about sound in anti-phase.
struct MatrixSteering {
    const float* share;   ///< For each band, from 0 to 1: its side signal is encoded surround.
    const float* balance; ///< For each band: that sound's level difference over its power
    float reversed;       ///< From 0 to 1: one channel's polarity is wrong, so nothing goes around.
};

/// The two surround signals, and then each loudspeaker in front, have a row of filters: a complex
/// gain for each input in each band.
constexpr std::size_t first_front_row = 2;

constexpr std::size_t band_filter_floats(std::size_t speakers) {
    return 4 * (first_front_row + speakers) * band_count;
}

struct DesignJob {
    Steering steering;
    MatrixSteering matrix;
    float doubled;     ///< From 0 to 1: the incoherent sound is instruments that are panned apart.
    Split shaping;     ///< For each band, a gain and a rotation of the ambience that goes around
    float centre_bias; ///< It is added to the network's log odds for the centre.
    float ambience_gain;
    float repanning; ///< From 0 to 1: clear sources are re-panned in a mix too, not only alone.
    bool has_surrounds;

    /// Turns the right surround signal by 90 degrees. The two are mostly in anti-phase, and would
    /// cancel in a loudspeaker that plays both.
    bool in_quadrature;

    float* filters;
};

struct LearnedKernels {
    void (*design)(const DesignJob& job, const Panning& front);

    /// Applies some rows of the designed filters, each for one output.
    void (*filter)(const float* filters, std::size_t first_row, std::size_t rows, SplitPair input,
                   const Split* outputs, std::size_t bins);

    template <Isa>
    static LearnedKernels compiled_for();
};

} // namespace encircle
