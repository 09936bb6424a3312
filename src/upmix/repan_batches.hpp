// The steps of re-panning, for kernels.
#pragma once

#include "dsp/simd/batch.hpp"
#include "upmix/repan_kernels.hpp"

namespace encircle {
namespace { // NOLINT(cert-dcl59-cpp): as in batch.hpp

inline constexpr float least_power = 1e-20F;

/// Kernels take the number of outputs as a constant where it is this, and else as 0. Left, centre
/// and right is the usual case, and fits in registers.
inline constexpr std::size_t usual_outputs = 3;

constexpr std::size_t room_for(std::size_t count) {
    return count != 0 ? count : RepanJob::max_outputs;
}

template <std::size_t count>
std::size_t outputs_of(const RepanJob& job) {
    return count != 0 ? count : job.output_count;
}

/// Each loudspeaker's share of a source.
template <class B, std::size_t count>
struct Placement {
    B weights[room_for(count)]; // NOLINT(*-avoid-c-arrays)
    B source_gain;              ///< It gives them unit power.

    void move_to(const RepanJob& job, B position) {
        B power(least_power);
        for (std::size_t index = 0; index < outputs_of<count>(job); ++index) {
            const auto& output = job.outputs[index];
            B weight(output.weight);
            for (std::size_t each = 0; each < output.hinge_count; ++each) {
                const auto hinge = output.hinges[each];
                weight += B(hinge.slope) * max(position - B(hinge.knot), B(0.F));
            }
            weights[index] = weight;
            power += weight * weight;
        }
        source_gain = inverse_root(power);
    }

    /// Of a `FrontImage`'s source, times `source_gain`, and the two edges of its rest
    Complex<B> feed(const RepanJob& job, std::size_t index, Complex<B> source, Complex<B> left,
                    Complex<B> right) const {
        const auto& output = job.outputs[index];
        return weights[index] * source + B(output.left) * left + B(output.right) * right;
    }
};

template <class B>
void follow_powers(const RepanJob& job, std::size_t bin, B given, B wanted) {
    smooth(job.given + bin, given, B(job.step));
    smooth(job.wanted + bin, wanted + B(least_power), B(job.step));
}

/// Parts that share a loudspeaker interfere. This gives bins their intended power back.
template <class B, std::size_t count>
void restore_power(const RepanJob& job, std::size_t bin) {
    constexpr float max_restoring_power = 4;
    const B excess = load<B>(job.given + bin) / max(load<B>(job.wanted + bin), B(least_power));
    const B gain = inverse_root(clamp(excess, 1 / max_restoring_power, max_restoring_power));
    for (std::size_t index = 0; index < outputs_of<count>(job); ++index)
        store(job.spectra[index], bin, gain * load<B>(job.spectra[index], bin));
}

} // namespace
} // namespace encircle
