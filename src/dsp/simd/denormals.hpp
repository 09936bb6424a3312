#pragma once

#include <cstdint>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace encircle {

/// Flushes denormal numbers to zero while it lives, then restores the caller's mode. Decaying
/// filters would otherwise run many times slower.
class FlushDenormals {
public:
    FlushDenormals() : saved_(mode()) { set_mode(saved_ | flush_bits); }
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;
    ~FlushDenormals() { set_mode(saved_); }

private:
#if defined(__SSE__)
    using Mode = unsigned;
    static constexpr Mode flush_bits = 0x8040; // MXCSR: flush to zero, denormals are zero
    static Mode mode() {
        return _mm_getcsr();
    }
    static void set_mode(Mode mode) {
        _mm_setcsr(mode);
    }
#elif defined(__aarch64__)
    using Mode = std::uint64_t;
    static constexpr Mode flush_bits = 1U << 24; // FPCR.FZ
    static Mode mode() {
        Mode mode = 0;
        asm volatile("mrs %0, fpcr" : "=r"(mode));
        return mode;
    }
    static void set_mode(Mode mode) {
        asm volatile("msr fpcr, %0" : : "r"(mode));
    }
#else
    using Mode = unsigned;
    static constexpr Mode flush_bits = 0;
    static Mode mode() {
        return 0;
    }
    static void set_mode(Mode /*mode*/) {}
#endif
    Mode saved_;
};

} // namespace encircle
