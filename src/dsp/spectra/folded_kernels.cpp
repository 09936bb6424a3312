#include "dsp/spectra/folded_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

/// The lower and the upper coefficients of a polynomial, or its two remainders.
template <class B>
struct Halves {
    Complex<B> low, high;

    Halves divided(Complex<B> root) const {
        const Complex<B> turned = root * high;
        return {low + turned, low - turned};
    }
    Halves joined(Complex<B> root) const { return {low + high, conj(root) * (low - high)}; }

    template <template <std::size_t> class Pick>
    Halves dealt() const {
        return {{shuffled<Pick<0>>(low.re, high.re), shuffled<Pick<0>>(low.im, high.im)},
                {shuffled<Pick<1>>(low.re, high.re), shuffled<Pick<1>>(low.im, high.im)}};
    }
};

template <std::size_t half>
struct Riffled {
    static constexpr std::size_t at(std::size_t lane) {
        return lane % 2 * lanes + (half * lanes + lane) / 2;
    }
};

template <std::size_t half>
struct Unriffled {
    static constexpr std::size_t at(std::size_t lane) { return 2 * lane + half; }
};

template <std::size_t count>
struct Repeated {
    static constexpr std::size_t at(std::size_t lane) { return lane % count; }
};

/// Those of the `count` descendants of `node` on one level, over and over.
template <std::size_t count, class B>
Complex<B> roots_below(Split roots, std::size_t node) {
    if constexpr (count == 1) {
        return {B(roots.re[node]), B(roots.im[node])};
    } else {
        const auto [re, im] = load<B>(roots, count * node);
        return {shuffled<Repeated<count>>(re, re), shuffled<Repeated<count>>(im, im)};
    }
}

// The last levels lie within two batches. A riffle brings the lower halves of both into one batch
// and the upper halves into the other, so that every level is the same step.
template <std::size_t count = 1, class B>
Halves<B> divided_in_lanes(Halves<B> halves, Split roots, std::size_t node) {
    halves = halves.divided(roots_below<count, B>(roots, node));
    if constexpr (count < lanes)
        return divided_in_lanes<2 * count>(halves.template dealt<Riffled>(), roots, node);
    return halves;
}

template <std::size_t count = 1, class B>
Halves<B> joined_in_lanes(Halves<B> halves, Split roots, std::size_t node) {
    if constexpr (count < lanes)
        halves = joined_in_lanes<2 * count>(halves, roots, node).template dealt<Unriffled>();
    return halves.joined(roots_below<count, B>(roots, node));
}

/// Takes each node of the level whose polynomials have `2 * half` coefficients through `step`.
template <class B, class Step>
void pass(const float* re, const float* im, Split to, std::size_t bins, std::size_t half,
          Step step) {
    const auto from = [=](std::size_t n) { return Complex<B>{load<B>(re + n), load<B>(im + n)}; };
    std::size_t node = bins / (2 * half);
    for (std::size_t first = 0; first < bins; first += 2 * half, ++node) {
        const auto at_node = step(node);
        for (std::size_t n = first; n < first + half; n += lanes) {
            const Halves<B> result = at_node(Halves<B>{from(n), from(n + half)});
            store(to, n, result.low);
            store(to, n + half, result.high);
        }
    }
}

template <class B>
[[gnu::flatten]] void fold_forward(const float* signal, Split roots, Split spectrum,
                                   std::size_t bins) {
    const auto divide = [=](std::size_t node) {
        return [root = roots_below<1, B>(roots, node)](Halves<B> x) { return x.divided(root); };
    };
    pass<B>(signal, signal + bins, spectrum, bins, bins / 2, divide);
    for (std::size_t half = bins / 4; half > lanes; half /= 2)
        pass<B>(spectrum.re, spectrum.im, spectrum, bins, half, divide);
    pass<B>(spectrum.re, spectrum.im, spectrum, bins, lanes, [=](std::size_t node) {
        return [=](Halves<B> x) { return divided_in_lanes(x, roots, node); };
    });
}

template <class B>
[[gnu::flatten]] void fold_back(Split spectrum, Split roots, std::size_t bins) {
    pass<B>(spectrum.re, spectrum.im, spectrum, bins, lanes, [=](std::size_t node) {
        return [=](Halves<B> x) { return joined_in_lanes(x, roots, node); };
    });
    for (std::size_t half = 2 * lanes; half < bins; half *= 2)
        pass<B>(spectrum.re, spectrum.im, spectrum, bins, half, [=](std::size_t node) {
            return [root = roots_below<1, B>(roots, node)](Halves<B> x) { return x.joined(root); };
        });
}

} // namespace

template <Isa>
FoldedKernels FoldedKernels::compiled_for() {
    return {encircle::lanes, fold_forward<Batch>, fold_back<Batch>};
}
template FoldedKernels FoldedKernels::compiled_for<this_isa>();

} // namespace encircle
