#include "calibrate/sweep.hpp"

#include "dsp/units.hpp"

#include <algorithm>
#include <bit>

namespace encircle {

Taps Sweep::samples(double clock_ratio) const {
    constexpr double fade_in_share = 0.05;
    constexpr double fade_out_share = 0.01;
    const double rate = measuring_rate * clock_ratio;
    const double time_constant = seconds / std::log(range.high / range.low);
    Taps sweep(frames_in(seconds, rate));
    for (std::size_t n = 0; n < sweep.size(); ++n) {
        const double time = static_cast<double>(n) / rate;
        const double share = time / seconds;
        const double edge = std::min(share / fade_in_share, (1 - share) / fade_out_share);
        const double fade = edge < 1 ? 0.5 - 0.5 * std::cos(pi * edge) : 1;
        const double cycles = range.low * time_constant * std::expm1(time / time_constant);
        sweep[n] = static_cast<float>(peak * fade * std::sin(2 * pi * cycles));
    }
    return sweep;
}

// Dividing by the sweep as the microphone's clock saw it spares resampling the recording.
Taps deconvolve(const Taps& recording, double start, const Sweep& sweep, double clock_ratio) {
    constexpr double floor_share =
        0.01; // Where the sweep is 20 dB weaker, the noise is not raised.
    const Taps played = sweep.samples(clock_ratio);
    const std::size_t frames = played.size() + response_frames;
    const std::size_t size = std::bit_ceil(frames);
    const double first = std::floor(start) - response_lead;
    const double turn = 2 * pi * (start - std::floor(start)) / static_cast<double>(size);

    Response spectrum =
        spectrum_of(excerpt(recording, static_cast<std::ptrdiff_t>(first), frames), size);
    const Response source = spectrum_of(played, size);
    const std::size_t middle_bin = size / 48;
    const double pink =
        norm(source[middle_bin]) * hertz_of(middle_bin, source.size(), measuring_rate);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
        const double hertz = hertz_of(bin, spectrum.size(), measuring_rate);
        const double floor = floor_share * pink / std::max(hertz, sweep.range.low);
        spectrum[bin] *=
            conj(source[bin]) * std::polar((1 + floor_share) / (norm(source[bin]) + floor),
                                           turn * static_cast<double>(bin));
    }
    return excerpt(signal_of(spectrum), 0, response_frames);
}

Taps excerpt(const Taps& signal, std::ptrdiff_t first, std::size_t frames) {
    Taps part(frames);
    const std::ptrdiff_t from = std::max<std::ptrdiff_t>(first, 0);
    const std::ptrdiff_t to = std::min(first + std::ssize(part), std::ssize(signal));
    if (from < to)
        std::copy(signal.begin() + from, signal.begin() + to, part.begin() + (from - first));
    return part;
}

} // namespace encircle
