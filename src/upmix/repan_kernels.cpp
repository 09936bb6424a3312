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

/// One batch of bins, as the steps fill it in.
template <class B, std::size_t room>
struct Placed {
    B weights[room];        // NOLINT(*-avoid-c-arrays)
    Complex<B> feeds[room]; // NOLINT(*-avoid-c-arrays)
    B source_gain, given, restoring_gain;
};

/// `count` is the number of outputs where that is known while compiling, else 0.
template <class B, std::size_t count>
[[gnu::flatten]] void repan_to(const RepanJob job) {
    using Bins = Placed<B, count != 0 ? count : RepanJob::max_outputs>;
    const std::size_t outputs = count != 0 ? count : job.output_count;

    const auto weigh = [&](std::size_t bin, Bins& bins) {
        const B position = load<B>(job.image.position + bin);
        B power(least_power);
        for (std::size_t index = 0; index < outputs; ++index) {
            const B weight = bins.weights[index] = weight_at(job.outputs[index], position);
            power += weight * weight;
        }
        bins.source_gain = inverse_root(power);
    };
    const auto mix = [&](std::size_t bin, Bins& bins) {
        const auto source = bins.source_gain * load<B>(job.image.source, bin);
        const auto left = load<B>(job.image.rest.left, bin);
        const auto right = load<B>(job.image.rest.right, bin);
        const auto centred = job.image.centred.re != nullptr ? load<B>(job.image.centred, bin)
                                                             : Complex<B>{B(0.F), B(0.F)};
        B given(least_power);
        for (std::size_t index = 0; index < outputs; ++index) {
            const auto& output = job.outputs[index];
            const auto feed = bins.weights[index] * source + B(output.left) * left +
                              B(output.right) * right + B(output.centre) * centred;
            bins.feeds[index] = feed;
            given += norm(feed);
        }
        bins.given = given;
    };
    // Parts that share a loudspeaker interfere; the bin gets its intended power back.
    const auto restore = [&](std::size_t bin, Bins& bins) {
        const B given = smooth(job.given + bin, bins.given, B(job.step));
        const B wanted =
            smooth(job.wanted + bin, load<B>(job.image.power + bin) + B(least_power), B(job.step));
        bins.restoring_gain = inverse_root(clamp(given * inverse(max(wanted, B(least_power))),
                                                 1 / max_restoring_power, max_restoring_power));
    };
    const auto write = [&](std::size_t bin, const Bins& bins) {
        for (std::size_t index = 0; index < outputs; ++index)
            store(job.spectra[index], bin, bins.restoring_gain * bins.feeds[index]);
    };
    in_steps<Bins>(job.bins, weigh, mix, restore, write);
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
