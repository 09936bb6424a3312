#pragma once

namespace encircle {

/// A spectrum, as separate arrays of real and imaginary parts.
struct Split {
    float* re;
    float* im;
};

/// The spectra of a left and a right channel.
struct SplitPair {
    Split left;
    Split right;
};

} // namespace encircle
