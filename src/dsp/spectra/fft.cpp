#include "dsp/spectra/fft.hpp"

#include <fftw3.h>

#include <map>
#include <mutex>

namespace encircle {
namespace {

fftwf_complex* as_complex(float* interleaved) {
    return reinterpret_cast<fftwf_complex*>(interleaved);
}

fftwf_plan_s* make_plan(std::size_t size, int sign) {
    // A plug-in shares the planner with its host and with other plug-ins, so a lock of our own
    // would not be enough.
    static std::once_flag once;
    std::call_once(once, fftwf_make_planner_thread_safe);

    // Measuring would take half a second, and would make results differ from run to run. An
    // estimate never touches the arrays: it notes only how they are aligned, and that they differ.
    const Planes example(2, 2);
    return fftwf_plan_dft_1d(static_cast<int>(size), as_complex(example[0]), as_complex(example[1]),
                             sign, FFTW_ESTIMATE | FFTW_DESTROY_INPUT | FFTW_NO_BUFFERING);
}

/// Planning a short transform takes far longer than running it, and a design runs thousands.
std::shared_ptr<const Fft> fft_for_design(std::size_t size) {
    constexpr std::size_t longest_kept = 4096, most_kept = 8;
    if (size > longest_kept)
        return std::make_shared<const Fft>(size);
    thread_local std::map<std::size_t, std::shared_ptr<const Fft>> kept;
    if (!kept.contains(size) && kept.size() == most_kept)
        kept.clear();
    auto& fft = kept[size];
    return fft ? fft : fft = std::make_shared<const Fft>(size);
}

} // namespace

Fft::Fft(std::size_t size)
    : size_(size), forward_(make_plan(size, FFTW_FORWARD)),
      inverse_(make_plan(size, FFTW_BACKWARD)) {}

void Fft::Destroy::operator()(fftwf_plan_s* plan) const noexcept {
    fftwf_destroy_plan(plan);
}

void Fft::forward(float* time, float* spectrum) const noexcept {
    fftwf_execute_dft(forward_.get(), as_complex(time), as_complex(spectrum));
}

void Fft::inverse(float* spectrum, float* time) const noexcept {
    fftwf_execute_dft(inverse_.get(), as_complex(spectrum), as_complex(time));
}

Response spectrum_of(std::span<const float> signal, std::size_t size) {
    const Planes work(2, 2 * size);
    for (std::size_t n = 0; n < signal.size(); ++n)
        work[0][2 * (n % size)] += signal[n];
    fft_for_design(size)->forward(work[0], work[1]);
    Response spectrum(size / 2 + 1);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
        spectrum[bin] = {work[1][2 * bin], work[1][2 * bin + 1]};
    return spectrum;
}

std::vector<float> signal_of(const Response& spectrum) {
    const std::size_t size = 2 * (spectrum.size() - 1);
    const Planes work(2, 2 * size);
    for (std::size_t bin = 0; bin < size; ++bin) {
        const auto value = bin < spectrum.size() ? spectrum[bin] : conj(spectrum[size - bin]);
        work[0][2 * bin] = static_cast<float>(value.real());
        work[0][2 * bin + 1] = static_cast<float>(value.imag());
    }
    fft_for_design(size)->inverse(work[0], work[1]);
    std::vector<float> signal(size);
    for (std::size_t n = 0; n < size; ++n)
        signal[n] = work[1][2 * n] / static_cast<float>(size);
    return signal;
}

} // namespace encircle
