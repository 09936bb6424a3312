// Measuring every channel of a device at one place of the microphone.
#pragma once

#include "calibrate/recorder.hpp"

#include <optional>

namespace encircle {

constexpr double usual_sweep_seconds = 2;

struct MeasuringSetup {
    std::size_t channels; ///< The device's
    Microphone microphone;
    double sweep_seconds = usual_sweep_seconds;

    /// Which of the microphone's channels to use; otherwise the first that hears well.
    std::optional<std::size_t> microphone_channel = {};
    bool mix_microphone = false;

    /// What the device is to play for a sweep that is meant for one channel; otherwise the sweep.
    std::function<Score(std::size_t channel, const Taps& sweep)> processing = {};

    /// With several devices: each channel's, numbered from 0; and their leads, once those are
    /// known.
    std::vector<std::size_t> devices = {}, leads = {};

    /// The first ones, which share a clock. Devices that wander would blur a marker.
    std::size_t marker_channels() const;

    /// For a sound that is meant for one channel at `start`, which is no less than any lead.
    Score cues_for(std::size_t channel, const Taps& sound, std::size_t start) const;
};

struct MeasuringProgress {
    std::optional<std::size_t> channel; ///< The one that sweeps; none while the level is sought
    double fraction;                    ///< From 0 to 1; it never falls.
    MicrophoneLevel level;
};

/// The mean of two measurements, and half their difference, which is as strong as its noise.
struct MeasuredResponse {
    Taps response, noise;
};

struct PlaceMeasurement {
    std::vector<MeasuredResponse> channels; ///< All on one time axis
    double sweep_db = 0;
    double clock_ppm = 0;    ///< By how much the microphone's clock is the faster
    double unsteadiness = 0; ///< Seconds by which the clocks strayed while delays were measured

    std::vector<std::size_t> leads = {}; ///< With several devices, as from `find_leads`
};

/// Each channel sweeps twice, between markers, and again if a dropout or a noise has spoilt that.
/// `observer` may throw, to end it. Throws an Error that says what to do if it cannot measure.
PlaceMeasurement measure_place(Duplex& duplex, const MeasuringSetup& setup,
                               const std::function<void(const MeasuringProgress&)>& observer);

} // namespace encircle
