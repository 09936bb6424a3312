#include "engine/locator.hpp"

#include "dsp/units.hpp"

#include <bit>

namespace encircle {
namespace {

constexpr double least_frame_seconds = 0.008;

} // namespace

Locator::Locator(const Layout& layout, const ProcessSpec& spec)
    : ring_(ring_of(layout)),
      window_(
          std::max(std::bit_ceil(frames_in(least_frame_seconds, spec.rate)), 2 * RealFft::granule)),
      fft_(window_.size(), spec.isa), spectra_(ring_.size() * frame_count, window_.size() / 2 + 1) {
    for (const std::size_t speaker : ring_)
        directions_.push_back(std::polar(1.0, radians(layout[speaker].azimuth)));

    // A Hann window, scaled so that the powers of all frames' positive bins sum to the mean square
    const auto size = static_cast<double>(window_.size());
    const double scale = std::sqrt(16.0 / 3 / frame_count) / size;
    for (std::size_t n = 0; n < window_.size(); ++n)
        window_[n] =
            static_cast<float>(scale * std::pow(std::sin(pi * static_cast<double>(n) / size), 2));
}

std::size_t Locator::excerpt_frames() const {
    return (frame_count + 1) * window_.size() / 2;
}

std::array<float, MeterSnapshot::directions> Locator::locate(Inputs excerpt) {
    transform(excerpt);
    std::array<float, MeterSnapshot::directions> powers{};
    for (std::size_t bin = 1; bin < window_.size() / 2; ++bin) {
        const BinSource source = source_in(bin);
        const auto step = std::lround((source.azimuth + 360) / MeterSnapshot::direction_step);
        powers.at(static_cast<std::size_t>(step) % powers.size()) +=
            static_cast<float>(source.power);
    }
    return powers;
}

void Locator::transform(Inputs excerpt) {
    for (std::size_t index = 0; index < spectra_.size(); ++index) {
        const float* samples =
            excerpt[ring_[index / frame_count]] + index % frame_count * window_.size() / 2;
        fft_.forward(samples, window_.data(), spectra_[index]);
    }
}

std::complex<float> Locator::at(std::size_t place, std::size_t frame, std::size_t bin) const {
    const Split spectrum = spectra_[place * frame_count + frame];
    return {spectrum.re[bin], spectrum.im[bin]};
}

Locator::BinSource Locator::source_in(std::size_t bin) const {
    struct Feed {
        double power = 0;
        std::size_t place = 0;
    } first, second;
    double total = 0;
    for (std::size_t place = 0; place < ring_.size(); ++place) {
        Feed feed{0, place};
        for (std::size_t frame = 0; frame < frame_count; ++frame)
            feed.power += norm(at(place, frame, bin));
        total += feed.power;
        if (feed.power > first.power)
            std::swap(feed, first);
        if (feed.power > second.power)
            second = feed;
    }
    if (total == 0)
        return {0, 0};

    std::complex<float> cross;
    for (std::size_t frame = 0; frame < frame_count && second.power > 0; ++frame)
        cross += at(first.place, frame, bin) * conj(at(second.place, frame, bin));
    const double difference = first.power - second.power;
    const double common = std::hypot(difference, 2.0 * std::abs(cross));
    const double share = std::max(0.0, common - (total - first.power - second.power)) / total;
    const auto way = std::sqrt(common + difference) * directions_[first.place] +
                     std::sqrt(std::max(0.0, common - difference)) * directions_[second.place];
    // Over so few frames even diffuse sound seems half coherent. The high exponent suppresses that.
    return {total * std::pow(share, 6), degrees(arg(way))};
}

} // namespace encircle
