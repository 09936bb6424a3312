#include "upmix/speech/speech_kernels.hpp"

#include "upmix/network/cell_batches.hpp"

namespace encircle {
namespace {

template <class B>
void extract_speech(const SpeechJob& job) {
    using Filter = CentreFilter<B>;
    static_assert(Filter::planes == SpeechJob::filter_planes);
    for (std::size_t cell = 0; cell < cell_count; cell += lanes)
        Filter::steered(job.steering, cell).store_in(job.filters, cell);
    for_bins_of_cells<B>(job.bins, [&](std::size_t bin, auto of) {
        store(job.speech, bin,
              Filter::loaded(job.filters, of)
                  .apply(load<B>(job.input.left, bin), load<B>(job.input.right, bin)));
    });
}

} // namespace

template <Isa>
SpeechKernels SpeechKernels::compiled_for() {
    return {extract_speech<Batch>};
}
template SpeechKernels SpeechKernels::compiled_for<this_isa>();

} // namespace encircle
