#include "dsp/filters/mid_side.hpp"

#include <utility>

namespace encircle {
namespace {

/// -120 dB: what rounding leaves between two sides that were designed alike
constexpr double most_mismatch = 1e-12;

Taps half_of(const Taps& one, double sign, const Taps& other) {
    Taps result;
    add_taps(result, one, 0.5);
    add_taps(result, other, 0.5 * sign);
    return result;
}

bool are_alike(const Taps& one, const Taps& other) {
    return one.size() == other.size() &&
           energy_of(half_of(one, -1, other)) < most_mismatch * energy_of(one);
}

std::size_t taps_in(const std::vector<TapsPair>& responses) {
    std::size_t count = 0;
    for (const auto& [left, right] : responses)
        count += left.size() + right.size();
    return count;
}

} // namespace

MidSide as_mid_side(const std::vector<TapsPair>& responses) {
    MidSide result;
    for (const auto& [left, right] : responses)
        result.responses.push_back(
            {half_of(left, 1, right), are_alike(left, right) ? Taps{} : half_of(left, -1, right)});

    std::vector<bool> is_taken(responses.size());
    for (std::size_t first = 0; first < responses.size(); ++first) {
        for (std::size_t second = first + 1; second < responses.size(); ++second) {
            if (is_taken[first] || is_taken[second] ||
                !are_alike(responses[first].left, responses[second].right) ||
                !are_alike(responses[first].right, responses[second].left))
                continue;
            is_taken[first] = is_taken[second] = true;
            result.mirrored_inputs.emplace_back(first, second);
            result.responses[second] = {{}, std::exchange(result.responses[first].right, {})};
        }
    }
    return taps_in(result.responses) < taps_in(responses) ? result : MidSide{{}, responses, false};
}

} // namespace encircle
