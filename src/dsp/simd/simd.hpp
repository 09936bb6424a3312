// Run-time choice of instruction set.
//
// Each *_kernels.cpp is compiled once per instruction set. It fills a table of function pointers,
// and `kernels_for` picks the table that this CPU can run.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace encircle {

enum class Isa { scalar, sse2, avx2, avx512, neon };

/// Floats in the widest register. Spectra are padded to a multiple of this.
constexpr std::size_t max_lanes = 16;

constexpr std::size_t round_up(std::size_t count, std::size_t multiple) {
    return (count + multiple - 1) / multiple * multiple;
}

std::string_view name_of(Isa isa);

/// What this CPU runs, slowest first.
std::vector<Isa> supported_isas();
Isa best_isa();

template <class Kernels>
Kernels kernels_for([[maybe_unused]] Isa isa) {
#if defined(__x86_64__)
    if (isa == Isa::sse2)
        return Kernels::template compiled_for<Isa::sse2>();
    if (isa == Isa::avx2)
        return Kernels::template compiled_for<Isa::avx2>();
    if (isa == Isa::avx512)
        return Kernels::template compiled_for<Isa::avx512>();
#elif defined(__aarch64__)
    if (isa == Isa::neon)
        return Kernels::template compiled_for<Isa::neon>();
#endif
    return Kernels::template compiled_for<Isa::scalar>();
}

/// What every stage of a chain is built for.
struct ProcessSpec {
    double rate = 48000;
    Isa isa = best_isa();
    bool is_live = true; ///< For a file, latency is free.
};

/// Stages take at most this many frames a call; the engine cuts longer blocks.
constexpr std::size_t max_block = 512;

} // namespace encircle
