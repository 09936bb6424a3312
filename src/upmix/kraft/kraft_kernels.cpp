#include "upmix/kraft/kraft_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

constexpr float silent_power = 1e-20F; // Makes silence a centred source instead of 0 / 0.

template <class B>
void decompose(const KraftJob& job) {
    for (std::size_t bin = 0; bin < job.bins; bin += lanes) {
        const auto left = load<B>(job.input.left, bin);
        const auto right = load<B>(job.input.right, bin);
        const B left_power = norm(left) + B(silent_power);
        const B right_power = norm(right) + B(silent_power);
        const B scale = inverse_root(left_power + right_power);
        const B left_gain = root(left_power) * scale;   // 4.20
        const B right_gain = root(right_power) * scale; // 4.21

        // With an ambient phase of 90 degrees or more, the two terms cannot cancel.
        const B left_filter = load<B>(job.left_filter + bin);
        const auto right_filter = load<B>(job.right_filter, bin);
        auto divisor = left_gain * right_filter;
        divisor.re -= right_gain * left_filter;
        const auto reciprocal = (B(1.F) / norm(divisor)) * conj(divisor);

        const auto direct = (right_filter * left - left_filter * right) * reciprocal; // 4.27
        const auto ambience = (left_gain * right - right_gain * left) * reciprocal;   // 4.28
        store(job.direct, bin, direct);
        store(job.left_gain + bin, left_gain);
        store(job.right_gain + bin, right_gain);
        store(job.ambience.left, bin, left_filter * ambience); // 4.30
        store(job.ambience.right, bin, right_filter * ambience);
    }
}

template <class B>
void remix(const KraftJob& job) {
    const B one(1.F);
    for (std::size_t bin = 0; bin < job.bins; bin += lanes) {
        const auto direct = load<B>(job.direct, bin);
        const auto left = load<B>(job.ambience.left, bin);
        const auto right = load<B>(job.ambience.right, bin);
        const B left_gain = load<B>(job.left_gain + bin);
        const B right_gain = load<B>(job.right_gain + bin);
        const B separated = load<B>(job.separated + bin);
        const B repanned = load<B>(job.repanned + bin);

        // The parts sum to the input, but their powers do not: anti-phase sound would come out
        // up to 5 dB louder once they play from different loudspeakers.
        const B input_power =
            norm(load<B>(job.input.left, bin)) + norm(load<B>(job.input.right, bin));
        const B parts_power = norm(direct) + norm(left) + norm(right) + B(silent_power);
        const B level = root(input_power / parts_power);

        const B taken = level * separated * B(job.ambience_gain);
        const auto taken_left = taken * left;
        const auto taken_right = taken * right;
        const auto front_left = load<B>(job.front_left + bin) * taken_left;
        const auto front_right = load<B>(job.front_right + bin) * taken_right;
        store(job.ambience.left, bin, taken_left);
        store(job.ambience.right, bin, taken_right);

        const auto unmoved = (level * (one - repanned)) * direct;
        const B unseparated = level * (one - separated);
        store(job.image.source, bin, (level * repanned) * direct);
        store(job.image.position + bin,
              (left_gain - right_gain) / (left_gain + right_gain)); // 4.23
        store(job.image.rest.left, bin, left_gain * unmoved + unseparated * left + front_left);
        store(job.image.rest.right, bin, right_gain * unmoved + unseparated * right + front_right);

        const B separated_power =
            level * level * separated * separated * (norm(left) + norm(right));
        store(job.image.power + bin,
              max(input_power - separated_power, B(0.F)) + norm(front_left) + norm(front_right));
    }
}

template <class B>
void leaf(SplitPair ambience, const float* left, const float* right, Split out, std::size_t bins) {
    for (std::size_t bin = 0; bin < bins; bin += lanes)
        store(out, bin,
              load<B>(left + bin) * load<B>(ambience.left, bin) +
                  load<B>(right + bin) * load<B>(ambience.right, bin));
}

} // namespace

template <Isa>
KraftKernels KraftKernels::compiled_for() {
    return {encircle::decompose<Batch>, encircle::remix<Batch>, encircle::leaf<Batch>};
}
template KraftKernels KraftKernels::compiled_for<this_isa>();

} // namespace encircle
