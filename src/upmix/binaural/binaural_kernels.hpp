#pragma once

#include "upmix/covariance/covariance_kernels.hpp"

namespace encircle {

/// The azimuths that are tried, evenly from right to left.
constexpr std::size_t azimuth_candidates = 64;

struct EarsJob {
    SplitPair ears;
    Stokes covariance;
    float step;

    // For each bin, from its band's azimuth
    float* unshadow; ///< The power gain that undoes the head
    float* leftward; ///< 1 where the left ear is the nearer, 0 where the right is

    float extraction; ///< 1, or 0 if there are no loudspeakers for ambience
    float ambience_gain;

    FrontImage image;
    SplitPair around;
    float* power;
    float* clear_power; ///< The part of `power` that is one source
    std::size_t bins;
};

struct CorrelationJob {
    SplitPair ears;
    const float* steps;
    const float* model_variance; ///< Of the phase, between real heads and the model

    // Smoothed by `steps`
    Split cross;
    float* left_power;
    float* right_power;

    // What `correlate` finds, for `vote`
    float* magnitude; ///< of `cross`
    float* weight;
    float* precision; ///< The inverse of the phase's variance

    const float* phasors; ///< For each bin, the candidates' cosines and then their sines
    std::size_t bins;
};

struct BinauralKernels {
    /// Takes the ambience out, and makes one signal of the two ears' direct sound.
    void (*merge_ears)(const EarsJob& job);

    void (*correlate)(const CorrelationJob& job);

    /// Each candidate's log-likelihood, from a range of bins. Returns their coherent power.
    float (*vote)(const CorrelationJob& job, std::size_t first, std::size_t end, float* scores);

    /// Shares `weight` out among the candidates by their likelihoods.
    void (*add_likelihoods)(const float* scores, float weight, float* sums);

    template <Isa>
    static BinauralKernels compiled_for();
};

} // namespace encircle
