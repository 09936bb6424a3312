// Ways to rearrange the lanes of two batches, for `shuffled`. A shuffle is one instruction if it
// stays within groups of four lanes, or moves whole groups. Others are best made of those two.
#pragma once

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace { // NOLINT(cert-dcl59-cpp): as in batch.hpp

inline constexpr std::size_t lane_group = lanes < 4 ? lanes : 4;

/// Within each `group` of lanes, takes runs of lanes from the two batches in turn: those of the
/// group's first half, or of its second.
template <std::size_t run, std::size_t group, std::size_t half>
struct Zipped {
    static constexpr std::size_t at(std::size_t lane) {
        const std::size_t slot = half * group + lane % group;
        return slot / run % 2 * lanes + lane / group * group + slot / (2 * run) * run + slot % run;
    }
};

/// The inverse: the even runs of both batches, or the odd ones.
template <std::size_t run, std::size_t group, std::size_t odd>
struct Unzipped {
    static constexpr std::size_t at(std::size_t lane) {
        const std::size_t slot = (lane % group / run * 2 + odd) * run + lane % run;
        return slot / group * lanes + lane / group * group + slot % group;
    }
};

/// Within each `group` of lanes, the first batch's from `step` on, and then the second's.
template <std::size_t step, std::size_t group>
struct Slid {
    static constexpr std::size_t at(std::size_t lane) {
        return lane % group + step < group ? lane + step : lanes + lane + step - group;
    }
};

/// Each lane's neighbour, in a row of batches.
template <class B>
B one_lane_later(B here, B next) {
    return shuffled<Slid<1, lane_group>>(here, shuffled<Slid<lane_group, lanes>>(here, next));
}

template <class B>
B one_lane_earlier(B last, B here) {
    return shuffled<Slid<lane_group - 1, lane_group>>(
        shuffled<Slid<lanes - lane_group, lanes>>(last, here), here);
}

template <class Pick, class B>
Complex<B> shuffled(Complex<B> a, Complex<B> b) {
    return {shuffled<Pick>(a.re, b.re), shuffled<Pick>(a.im, b.im)};
}

/// The even lanes of `low` and then `high` as the real parts, and the odd ones as the imaginary.
template <class B>
Complex<B> unzipped(B low, B high) {
    const B first = shuffled<Unzipped<lane_group, lanes, 0>>(low, high);
    const B second = shuffled<Unzipped<lane_group, lanes, 1>>(low, high);
    return {shuffled<Unzipped<1, lane_group, 0>>(first, second),
            shuffled<Unzipped<1, lane_group, 1>>(first, second)};
}

} // namespace
} // namespace encircle
