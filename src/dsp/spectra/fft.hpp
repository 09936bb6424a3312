#pragma once

#include "dsp/simd/planes.hpp"

#include <complex>
#include <memory>
#include <span>

struct fftwf_plan_s;

namespace encircle {

/// FFTW's complex transform, unnormalised, on interleaved arrays that are aligned like `Samples`.
/// Construct it off the audio thread; the transforms themselves are real-time safe.
class Fft {
public:
    explicit Fft(std::size_t size);

    std::size_t size() const { return size_; }

    /// Both may overwrite their input.
    void forward(float* time, float* spectrum) const noexcept;
    void inverse(float* spectrum, float* time) const noexcept;

private:
    struct Destroy {
        void operator()(fftwf_plan_s* plan) const noexcept;
    };
    std::size_t size_;
    std::unique_ptr<fftwf_plan_s, Destroy> forward_, inverse_;
};

/// Bins 0 to size / 2, for designing filters.
using Response = std::vector<std::complex<double>>;

/// The spectrum of `signal`, padded with zeros to `size` points.
Response spectrum_of(std::span<const float> signal, std::size_t size);

/// The inverse of `spectrum_of`.
std::vector<float> signal_of(const Response& spectrum);

} // namespace encircle
