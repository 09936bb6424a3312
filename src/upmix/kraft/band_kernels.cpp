#include "upmix/kraft/band_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

/// (a2 + a1 z⁻¹ + z⁻²) / (1 + a1 z⁻¹ + a2 z⁻²), which stays an all-pass however a1 and a2 round.
template <class B>
B second_order_all_pass(B x, B a1, B a2, B& near, B& far) {
    const B y = a2 * x + near;
    near = a1 * (x - y) + far;
    far = x - a2 * y;
    return y;
}

template <class B>
void cross_over(Crossover& crossover, float* rows, std::size_t frames) {
    const B first_a1(crossover.first[0]);
    const B first_a2(crossover.first[1]);
    const B second_a1(crossover.second[0]);
    const B second_a2(crossover.second[1]);
    const B real_pole(crossover.second[2]);
    for (std::size_t lane = 0; lane < bank_lanes; lane += lanes) {
        const B first_gain = load<B>(crossover.first_gain + lane);
        const B second_gain = load<B>(crossover.second_gain + lane);
        B state[5]; // NOLINT(*-avoid-c-arrays)
        for (std::size_t index = 0; index < 5; ++index)
            state[index] = load<B>(crossover.state[index] + lane);
        for (float* row = rows + lane; row < rows + frames * bank_lanes; row += bank_lanes) {
            const B x = load<B>(row);
            const B first = second_order_all_pass(x, first_a1, first_a2, state[0], state[1]);
            const B partly = second_order_all_pass(x, second_a1, second_a2, state[2], state[3]);
            const B second = real_pole * partly + state[4];
            state[4] = partly - real_pole * second;
            store(row, first_gain * first + second_gain * second);
        }
        for (std::size_t index = 0; index < 5; ++index)
            store(crossover.state[index] + lane, state[index]);
    }
}

template <class B>
void follow_power(const float* rows, const float* steps, float* powers, std::size_t frames) {
    for (std::size_t lane = 0; lane < bank_lanes; lane += lanes) {
        const B step = load<B>(steps + lane);
        B power = load<B>(powers + lane);
        for (std::size_t n = 0; n < frames; ++n) {
            const B x = load<B>(rows + n * bank_lanes + lane);
            power = (B(1.F) - step) * power + step * x * x;
        }
        store(powers + lane, power);
    }
}

template <class B>
void mix_rows(const float* rows, float* gains, const float* slopes, float* out,
              std::size_t frames) {
    for (std::size_t n = 0; n < frames; ++n) {
        B total(0.F);
        for (std::size_t lane = 0; lane < bank_lanes; lane += lanes) {
            const B gain = load<B>(gains + lane) + load<B>(slopes + lane);
            store(gains + lane, gain);
            total += gain * load<B>(rows + n * bank_lanes + lane);
        }
        out[n] += sum(total);
    }
}

} // namespace

template <Isa>
BandKernels BandKernels::compiled_for() {
    return {encircle::cross_over<Batch>, encircle::follow_power<Batch>, mix_rows<Batch>};
}
template BandKernels BandKernels::compiled_for<this_isa>();

} // namespace encircle
