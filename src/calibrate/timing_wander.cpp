#include "calibrate/timing_wander.hpp"

#include "dsp/units.hpp"

#include <algorithm>

namespace encircle {
namespace {

constexpr double chirp_seconds = 0.2;
constexpr std::size_t chirp_repeats = 9;

/// More than loudspeakers' distances differ, so that none is taken for another.
constexpr std::size_t chirp_stagger = 2880;

/// With the cross-correlation tapered to 10 ms either way, which smooths it over about 100 Hz.
Response smooth_cross_spectrum(const Taps& response, const Taps& reference) {
    constexpr double reach = 480;
    Response cross = spectrum_of(response, response_frames);
    const Response other = spectrum_of(reference, response_frames);
    for (std::size_t bin = 0; bin < cross.size(); ++bin)
        cross[bin] *= conj(other[bin]);
    Taps correlation = signal_of(cross);
    for (std::size_t n = 0; n < response_frames; ++n) {
        const double lag = std::min(static_cast<double>(std::min(n, response_frames - n)), reach);
        correlation[n] *= static_cast<float>(1 + std::cos(pi * lag / reach));
    }
    return spectrum_of(correlation, response_frames);
}

bool has_treble(const MeasuredResponse& measured) {
    constexpr double over_noise = 10;
    return tapered_mean(cell_powers(measured.response), timing_range) >
           over_noise * tapered_mean(cell_powers(measured.noise), timing_range);
}

} // namespace

Taps aligned_with(const Taps& reference, const Taps& response) {
    Response turn = smooth_cross_spectrum(reference, response);
    for (auto& bin : turn)
        bin = std::polar(1.0, arg(bin));
    return filtered_by(response, turn);
}

void retime(PlaceMeasurement& place, Recorder& recorder, const MeasuringSetup& setup,
            const ProbeResult& probed) {
    const double peak = gain_from_db(place.sweep_db);
    const Sweep chirp{timing_range, chirp_seconds, peak / 2}; // Up to four overlap.
    const std::size_t slot = 2 * marker_frames + setup.channels * chirp_stagger;
    Score score;
    for (std::size_t channel = 0; channel < setup.channels; ++channel)
        for (Cue cue :
             setup.cues_for(channel, chirp.samples(), 2 * marker_frames + channel * chirp_stagger))
            for (std::size_t repeat = 0; repeat < chirp_repeats; ++repeat, cue.start += slot)
                score.push_back(cue);
    for (std::size_t repeat = 0; repeat < chirp_repeats; ++repeat)
        add_marker(score, marker_frames + repeat * slot, setup.marker_channels(), peak);
    recorder.play(score);
    recorder.listen_until(probed.latency + chirp_repeats * slot + 2 * marker_frames);

    const Taps& recording = recorder.channels()[0];
    const double ratio = 1 + place.clock_ppm / 1e6;
    const auto frames = static_cast<double>(slot);
    std::vector<double> markers{
        probed.finder.find(recording, 0, static_cast<double>(probed.latency) + frames).position};
    while (markers.size() < chirp_repeats)
        markers.push_back(
            probed.finder
                .find(recording, markers.back() + frames / 2, markers.back() + 1.5 * frames)
                .position);

    std::vector<double> first_lags; // Of the first channel that has any
    for (std::size_t channel = 0; channel < setup.channels; ++channel) {
        MeasuredResponse& measured = place.channels[channel];
        if (!has_treble(measured))
            continue;
        const double offset = ratio * static_cast<double>(marker_frames + channel * chirp_stagger);
        std::vector<double> lags;
        for (const double marker : markers)
            lags.push_back(peak_lag(smooth_cross_spectrum(
                deconvolve(recording, marker + offset, chirp, ratio), measured.response)));
        if (first_lags.empty())
            first_lags = lags;
        std::ranges::transform(lags, first_lags, lags.begin(), std::minus());
        const double median = median_of(lags);
        for (Taps* taps : {&measured.response, &measured.noise})
            *taps = signal_of(delayed_by(spectrum_of(*taps, response_frames), median));
        for (double& lag : lags)
            lag = std::abs(lag - median);
        place.unsteadiness = std::max(place.unsteadiness, median_of(lags) / measuring_rate);
    }
}

} // namespace encircle
