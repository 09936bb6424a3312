#include "dsp/spectra/fft.hpp"

#include "base/handle.hpp"
#include "dsp/spectra/real_fft.hpp"

#include <fftw3.h>

#include <bit>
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

/// FFTW's complex transform, unnormalised, on interleaved arrays that are aligned like `Samples`.
/// It may overwrite its input.
template <int sign>
class ComplexFft {
public:
    explicit ComplexFft(std::size_t size) : plan_(make_plan(size, sign)) {}

    void run(float* in, float* out) const {
        fftwf_execute_dft(plan_.get(), as_complex(in), as_complex(out));
    }

private:
    Handle<fftwf_plan_s, fftwf_destroy_plan> plan_;
};

/// A `RealFft` of whole signals
struct Unwindowed {
    explicit Unwindowed(std::size_t size) : fft(size, best_isa()), window(size, 1) {}

    RealFft fft;
    Samples window;
};

/// Setting a transform up takes far longer than running it, and a design runs thousands.
template <class Transform>
std::shared_ptr<Transform> kept_for_design(std::size_t size) {
    constexpr std::size_t longest_kept = 16384, most_kept = 8;
    if (size > longest_kept)
        return std::make_shared<Transform>(size);
    thread_local std::map<std::size_t, std::shared_ptr<Transform>> kept;
    if (!kept.contains(size) && kept.size() == most_kept)
        kept.clear();
    auto& transform = kept[size];
    return transform ? transform : transform = std::make_shared<Transform>(size);
}

/// FFTW takes all other sizes. Longer signals are rare, and its tables for them are smaller.
bool suits_real_fft(std::size_t size) {
    return std::has_single_bit(size) && size >= 2 * RealFft::granule && size <= 32768;
}

Response real_spectrum_of(const Samples& signal) {
    const auto whole = kept_for_design<Unwindowed>(signal.size());
    Response spectrum(signal.size() / 2 + 1);
    const Spectra parts(1, spectrum.size());
    const Split bins = parts[0];
    whole->fft.forward(signal.data(), whole->window.data(), bins);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
        spectrum[bin] = {bins.re[bin], bins.im[bin]};
    return spectrum;
}

std::vector<float> real_signal_of(const Response& spectrum, std::size_t size) {
    const auto whole = kept_for_design<Unwindowed>(size);
    const Spectra parts(1, spectrum.size());
    const Split bins = parts[0];
    const double scale = 2 / static_cast<double>(size);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
        bins.re[bin] = static_cast<float>(scale * spectrum[bin].real());
        bins.im[bin] = static_cast<float>(scale * spectrum[bin].imag());
    }
    std::vector<float> signal(size);
    whole->fft.overlap_add(bins, whole->window.data(), signal.data(), size, size);
    return signal;
}

} // namespace

Response spectrum_of(std::span<const float> signal, std::size_t size) {
    Samples wrapped(size);
    for (std::size_t first = 0; first < signal.size(); first += size)
        for (std::size_t n = 0; n < std::min(size, signal.size() - first); ++n)
            wrapped[n] += signal[first + n];
    if (suits_real_fft(size))
        return real_spectrum_of(wrapped);
    const Planes work(2, 2 * size);
    for (std::size_t n = 0; n < size; ++n)
        work[0][2 * n] = wrapped[n];
    kept_for_design<ComplexFft<FFTW_FORWARD>>(size)->run(work[0], work[1]);
    Response spectrum(size / 2 + 1);
    for (std::size_t bin = 0; bin < spectrum.size(); ++bin)
        spectrum[bin] = {work[1][2 * bin], work[1][2 * bin + 1]};
    return spectrum;
}

std::vector<float> signal_of(const Response& spectrum) {
    const std::size_t size = 2 * (spectrum.size() - 1);
    if (suits_real_fft(size))
        return real_signal_of(spectrum, size);
    const Planes work(2, 2 * size);
    for (std::size_t bin = 0; bin < size; ++bin) {
        const auto value = bin < spectrum.size() ? spectrum[bin] : conj(spectrum[size - bin]);
        work[0][2 * bin] = static_cast<float>(value.real());
        work[0][2 * bin + 1] = static_cast<float>(value.imag());
    }
    kept_for_design<ComplexFft<FFTW_BACKWARD>>(size)->run(work[0], work[1]);
    std::vector<float> signal(size);
    for (std::size_t n = 0; n < size; ++n)
        signal[n] = work[1][2 * n] / static_cast<float>(size);
    return signal;
}

} // namespace encircle
