#include "upmix/repan_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

constexpr float max_restoring_power = 4;
constexpr float least_power = 1e-20F;

template <class B>
B weight_at(const RepanJob::Output& output, B position) {
    B weight(output.weight);
    for (std::size_t index = 0; index < output.hinge_count; ++index) {
        const auto hinge = output.hinges[index];
        weight += B(hinge.slope) * max(position - B(hinge.knot), B(0.F));
    }
    return weight;
}

/// `count` is the number of outputs where that is known while compiling, else 0.
template <class B, std::size_t count>
void repan_to(const RepanJob job) {
    constexpr std::size_t room = count != 0 ? count : RepanJob::max_outputs;
    const std::size_t outputs = count != 0 ? count : job.output_count;
    B weights[room];        // NOLINT(*-avoid-c-arrays)
    Complex<B> feeds[room]; // NOLINT(*-avoid-c-arrays)

    for (std::size_t bin = 0; bin < job.bins; bin += lanes) {
        const B position = load<B>(job.image.position + bin);
        auto source = load<B>(job.image.source, bin);

        B weight_power(least_power);
        for (std::size_t index = 0; index < outputs; ++index) {
            weights[index] = weight_at(job.outputs[index], position);
            weight_power += weights[index] * weights[index];
        }
        source = inverse_root(weight_power) * source;

        const auto left = load<B>(job.image.rest.left, bin);
        const auto right = load<B>(job.image.rest.right, bin);
        const auto centred = job.image.centred.re != nullptr ? load<B>(job.image.centred, bin)
                                                             : Complex<B>{B(0.F), B(0.F)};
        B given(least_power);
        for (std::size_t index = 0; index < outputs; ++index) {
            const auto& output = job.outputs[index];
            feeds[index] = weights[index] * source + B(output.left) * left +
                           B(output.right) * right + B(output.centre) * centred;
            given += norm(feeds[index]);
        }

        // Parts that share a loudspeaker interfere; the bin gets its intended power back.
        given = smooth(job.given + bin, given, B(job.step));
        const B wanted =
            smooth(job.wanted + bin, load<B>(job.image.power + bin) + B(least_power), B(job.step));
        const B restore =
            root(clamp(wanted * inverse(given), 1 / max_restoring_power, max_restoring_power));
        for (std::size_t index = 0; index < outputs; ++index)
            store(job.spectra[index], bin, restore * feeds[index]);
    }
}

void repan(const RepanJob& job) {
    // Left, centre and right is the usual case, and fits in registers.
    (job.output_count == 3 ? repan_to<Batch, 3> : repan_to<Batch, 0>)(job);
}

} // namespace

template <Isa>
RepanKernels RepanKernels::compiled_for() {
    return {encircle::repan};
}
template RepanKernels RepanKernels::compiled_for<this_isa>();

} // namespace encircle
