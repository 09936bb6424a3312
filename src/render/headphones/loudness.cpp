#include "render/headphones/loudness.hpp"

#include "dsp/filters/section.hpp"

#include <bit>

namespace encircle {
namespace {

/// One sound of the model programme: its power, and its gains in the feeds.
struct Voice {
    double power;
    std::vector<std::pair<Channel, double>> gains;
};

std::vector<Voice> model_of(Programme programme, const Layout& layout) {
    using enum Channel;
    if (programme == Programme::stereo) // A correlation of 0.6 between the sides
        return {{0.6, {{FL, sqrt_half}, {FR, sqrt_half}}}, {0.2, {{FL, 1}}}, {0.2, {{FR, 1}}}};
    if (programme == Programme::matrixed)
        return {{0.6, {{FL, 0.55}, {FR, 0.55}, {FC, 0.55}}},
                {0.15, {{FL, 1}}},
                {0.15, {{FR, 1}}},
                {0.1, {{RL, sqrt_half}, {RR, -sqrt_half}}}};
    std::vector<Voice> voices{{0.4, {{FC, 1}}}, {0.08, {{FL, 1}}}, {0.08, {{FR, 1}}}};
    if (programme == Programme::upmixed)
        voices.insert(voices.end(),
                      {{0.17, {{FC, 0.9}, {FL, 0.44}}}, {0.17, {{FC, 0.9}, {FR, 0.44}}}});
    else
        voices.push_back({0.15, {{FL, sqrt_half}, {FR, sqrt_half}}});
    for (const auto& speaker : layout)
        if (std::abs(speaker.azimuth) > 60)
            voices.push_back({0.04, {{speaker.channel, 1}}});
    return voices;
}

/// The power of music and speech, per hertz, through the K-weighting filter.
double weight_at(double hertz, double rate) {
    const Cascade k_weighting{shelf_section(Pass::high, 1500, 4),
                              pass_section(Pass::high, 38, 0.5)};
    return norm(response_of(k_weighting, hertz, rate)) / std::max(hertz, 60.0) / (1 + hertz / 800);
}

} // namespace

double loudness_matching_gain(const Layout& layout, std::span<const TapsPair> responses,
                              Programme programme, double rate) {
    std::size_t size = frames_in(0.05, rate);
    for (const auto& response : responses)
        size = std::max(size, response.size());
    size = std::bit_ceil(size);
    Curve weights(size / 2 + 1);
    double total_weight = 0;
    for (std::size_t bin = 0; bin < weights.size(); ++bin)
        total_weight += weights[bin] = weight_at(hertz_of(bin, weights.size(), rate), rate);

    double before = 0;
    double after = 0;
    for (const auto& [power, gains] : model_of(programme, layout)) {
        TapsPair heard;
        for (const auto& [channel, gain] : gains) {
            if (const auto feed = find_speaker(layout, channel)) {
                add_taps(heard.left, responses[*feed].left, gain);
                add_taps(heard.right, responses[*feed].right, gain);
                before += power * gain * gain * total_weight;
            }
        }
        for (const Taps* taps : {&heard.left, &heard.right}) {
            const Response spectrum = spectrum_of(*taps, size);
            for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
                after += power * weights[bin] * norm(spectrum[bin]);
        }
    }
    return after > 1e-12 * before ? std::sqrt(before / after) : 1;
}

} // namespace encircle
