// Tools for designing FIR filters. They allocate, so none is for the audio thread.
#pragma once

#include "dsp/spectra/fft.hpp"

namespace encircle {

using Taps = std::vector<float>;

/// One real number for each bin of a `Response`.
using Curve = std::vector<double>;

Taps impulse(std::size_t delay, double gain = 1);

/// Pink noise between two frequencies, at an RMS level. It is the same every time.
Taps pink_noise_band(std::size_t frames, double low_hertz, double high_hertz, double level_db,
                     double rate);

Taps convolved(const Taps& one, const Taps& other);

/// Circular convolution, at the size of `filter`'s transform.
Taps filtered_by(const Taps& taps, const Response& filter);

/// Circular, and by any fraction of a frame.
Response delayed_by(Response response, double frames);

/// The delay, in frames and to a fraction, at which the signal of a cross-spectrum is greatest.
double peak_lag(const Response& cross_spectrum);

/// sum += gain * part, `delay` taps late. The sum grows as needed.
void add_taps(Taps& sum, const Taps& part, double gain = 1, std::size_t delay = 0);
void scale_taps(Taps& taps, double gain);
double energy_of(const Taps& taps);

/// What `taps` has of the `length` from `first` on.
std::span<const float> taps_from(const Taps& taps, std::size_t first, std::size_t length);

/// Cuts to `length` taps, the last quarter of them faded out.
void shorten(Taps& taps, std::size_t length);

/// The same frequency response at another rate. The result is `resampling_lead` seconds late.
Taps resampled(const Taps& taps, double from_rate, double to_rate);
constexpr double resampling_lead = 0.004;

/// Each bin's mean over a band of `octaves` around it.
Curve smoothed(const Curve& curve, double octaves);

/// The causal response with the least delay that has these magnitudes, all above zero.
Response minimum_phase(const Curve& magnitudes);

/// The frequency of a bin, in a response of `bins` from 0 to half the rate.
inline double hertz_of(std::size_t bin, std::size_t bins, double rate) {
    return rate / 2 * static_cast<double>(bin) / static_cast<double>(bins - 1);
}

/// A raised cosine over the logarithm of frequency: 0 up to `from` and 1 from `to`.
double fade_in(double hertz, double from, double to);

} // namespace encircle
