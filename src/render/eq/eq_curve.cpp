#include "render/eq/eq_curve.hpp"

#include "dsp/spectra/design.hpp"
#include "render/eq/equaliser.hpp"

#include <cmath>

namespace encircle {

EqCurve curve_of(const Equalisation& eq, const std::string& device) {
    constexpr double rate = 48000;
    constexpr std::size_t frames = 1 << 17; // Its bins are 0.4 Hz apart.
    constexpr double faintest = 1e-6;       // -120 dB
    Equaliser equaliser({{&eq, {}}}, stereo_channels(), device, {rate});
    std::array sides{Taps(frames), Taps(frames)};
    sides[0][0] = sides[1][0] = 1;
    for (std::size_t start = 0; start < frames; start += max_block) {
        const std::array block{&sides[0][start], &sides[1][start]};
        equaliser.process(block.data(), max_block);
    }
    const Response left = spectrum_of(sides[0], frames);
    const Response right = spectrum_of(sides[1], frames);

    EqCurve curve;
    for (int twelfth = 0; twelfth <= 120; ++twelfth) {
        const auto bin =
            static_cast<std::size_t>(std::lround(20 * std::exp2(twelfth / 12.0) * frames / rate));
        curve.hertz.push_back(hertz_of(bin, left.size(), rate));
        curve.left_db.push_back(20 * std::log10(std::max(std::abs(left[bin]), faintest)));
        curve.right_db.push_back(20 * std::log10(std::max(std::abs(right[bin]), faintest)));
    }
    return curve;
}

} // namespace encircle
