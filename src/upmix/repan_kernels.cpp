#include "upmix/repan_kernels.hpp"

#include "upmix/repan_batches.hpp"

namespace encircle {
namespace {

template <class B, std::size_t count>
[[gnu::flatten]] void repan_to(const RepanJob job) {
    using Bins = Placement<B, count>;
    const auto weigh = [&](std::size_t bin, Bins& placement) {
        placement.move_to(job, load<B>(job.image.position + bin));
    };
    const auto mix = [&](std::size_t bin, const Bins& placement) {
        auto source = placement.source_gain * load<B>(job.image.source, bin);
        auto left = load<B>(job.image.rest.left, bin);
        auto right = load<B>(job.image.rest.right, bin);
        B given(least_power);
        for (std::size_t index = 0; index < outputs_of<count>(job); ++index) {
            auto feed = placement.feed(job, index, source, left, right);
            store(job.spectra[index], bin, feed);
            given = plus_norm(given, feed);
        }
        follow_powers(job, bin, given, load<B>(job.image.power + bin));
    };
    in_steps<Bins>(job.bins, weigh, mix,
                   [&](std::size_t bin, const Bins&) { restore_power<B, count>(job, bin); });
}

void repan(const RepanJob& job) {
    (job.output_count == usual_outputs ? repan_to<Batch, usual_outputs> : repan_to<Batch, 0>)(job);
}

} // namespace

template <Isa>
RepanKernels RepanKernels::compiled_for() {
    return {encircle::repan};
}
template RepanKernels RepanKernels::compiled_for<this_isa>();

} // namespace encircle
