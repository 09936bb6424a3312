#include "dsp/spectra/real_kernels.hpp"

#include "dsp/simd/shuffles.hpp"

namespace encircle {
namespace {

using Tables = RealKernels::Tables;

template <class B>
struct Four {
    Complex<B> a, b, c, d;

    Four transformed() const {
        auto even = a + c, odd = b + d, near = a - c, far = b - d;
        return {even + odd,
                {near.re + far.im, near.im - far.re},
                even - odd,
                {near.re - far.im, near.im + far.re}};
    }

    /// One step of interleaving: a with b, and c with d
    template <std::size_t run, std::size_t group>
    Four zipped() const {
        using Low = Zipped<run, group, 0>;
        using High = Zipped<run, group, 1>;
        return {shuffled<Low>(a, b), shuffled<Low>(c, d), shuffled<High>(a, b),
                shuffled<High>(c, d)};
    }

    /// A run of lanes from each of the four in turn
    template <std::size_t run>
    Four interleaved() const {
        if constexpr (run >= lanes) {
            return *this;
        } else if constexpr (2 * run == lanes) {
            return zipped<run, lanes>();
        } else if constexpr (this_isa == Isa::avx512) { // Any shuffle is one instruction there.
            auto [w, x, y, z] = zipped<run, lanes>().template zipped<2 * run, lanes>();
            return {w, y, x, z};
        } else {
            auto [w, x, y, z] = zipped<run, 4 * run>().template zipped<2 * run, 4 * run>();
            return Four{w, y, x, z}.template interleaved<4 * run>();
        }
    }
};

/// A pass of Stockham's transform, which sorts as it goes. Its results are interleaved in runs of
/// `run` points; `short_run` is the same where that is under a batch.
template <class B, std::size_t short_run, class From>
const float* stockham_pass(From from, float* to, const float* twiddles, std::size_t quarter,
                           std::size_t run) {
    const std::size_t step = short_run < lanes ? lanes : run;
    constexpr std::size_t width = short_run < lanes ? lanes : 1; // A long run has one twiddle.
    for (std::size_t first = 0; first < quarter; first += step, twiddles += 6 * width) {
        const auto twiddle = [=](std::size_t output) {
            const float* own = twiddles + 2 * (output - 1) * width;
            return width == 1 ? Complex<B>{B(own[0]), B(own[1])} : load_interleaved<B>(own, 0);
        };
        for (std::size_t n = first; n < first + step; n += lanes) {
            Four<B> x{from(n), from(n + quarter), from(n + 2 * quarter), from(n + 3 * quarter)};
            x = x.transformed();
            x = Four<B>{x.a, x.b * twiddle(1), x.c * twiddle(2), x.d * twiddle(3)}
                    .template interleaved<short_run>();
            store_interleaved(to, 3 * first + n, x.a);
            store_interleaved(to, 3 * first + n + step, x.b);
            store_interleaved(to, 3 * first + n + 2 * step, x.c);
            store_interleaved(to, 3 * first + n + 3 * step, x.d);
        }
    }
    return twiddles;
}

/// The DFT of eight points, `stride` apart. `to(index, value)` gets each result.
template <class B, class To>
void eight_points(const float* from, std::size_t stride, To to) {
    const auto four = [=](std::size_t first) {
        const auto at = [=](std::size_t index) {
            return load_interleaved<B>(from, index * stride);
        };
        return Four<B>{at(first), at(first + 2), at(first + 4), at(first + 6)}.transformed();
    };
    auto even = four(0), odd = four(1);
    const B sqrt_half(0.70710678F);
    auto b = sqrt_half * Complex<B>{odd.b.re + odd.b.im, odd.b.im - odd.b.re};
    auto d = sqrt_half * Complex<B>{odd.d.re - odd.d.im, odd.d.re + odd.d.im};
    to(0, even.a + odd.a), to(4, even.a - odd.a);
    to(1, even.b + b), to(5, even.b - b);
    to(2, Complex<B>{even.c.re + odd.c.im, even.c.im - odd.c.re});
    to(6, Complex<B>{even.c.re - odd.c.im, even.c.im + odd.c.re});
    to(3, even.d - d), to(7, even.d + d);
}

/// As `stockham_pass`, for runs of whole batches.
template <class B>
const float* radix_8_pass(const float* from, float* to, const float* twiddles, std::size_t eighth,
                          std::size_t run) {
    for (std::size_t first = 0; first < eighth; first += run, twiddles += 14)
        for (std::size_t n = first; n < first + run; n += lanes)
            eight_points<B>(from + 2 * n, eighth, [=](std::size_t output, Complex<B> value) {
                if (output > 0)
                    value = value *
                            Complex<B>{B(twiddles[2 * output - 2]), B(twiddles[2 * output - 1])};
                store_interleaved(to, 7 * first + n + output * run, value);
            });
    return twiddles;
}

// Radix 8 saves a pass over the points, but takes more than 16 registers. The first two passes are
// always of radix 4.
constexpr bool has_radix_8 = this_isa == Isa::avx512;

std::size_t radix_at(std::size_t points, std::size_t run) {
    const std::size_t runs = points / run;
    if (has_radix_8 && run >= 16 && (runs == 8 || runs == 32 || runs == 64))
        return 8;
    return runs % 4 == 0 ? 4 : runs;
}

/// The last pass has no twiddles. A radix other than 2, 4 or 8 is rare, and gets a plain DFT.
template <class B, class To>
void last_pass(const Tables& tables, const float* work, std::size_t run, std::size_t first_wanted,
               To to) {
    const std::size_t radix = tables.points / run;
    const std::size_t last_run = tables.points - run;
    const std::size_t start =
        first_wanted > last_run ? (first_wanted - last_run) / lanes * lanes : 0;
    if (has_radix_8 && radix == 8) {
        const auto from_output = [=](std::size_t first) { // The compiler leaves out the others.
            for (std::size_t n = start; n < run; n += lanes)
                eight_points<B>(work + 2 * n, run, [=](std::size_t output, Complex<B> value) {
                    if (output >= first)
                        to(n + output * run, value);
                });
        };
        return first_wanted >= 7 * run   ? from_output(7)
               : first_wanted >= 4 * run ? from_output(4)
                                         : from_output(0);
    }
    const auto from = [=](std::size_t n) { return load_interleaved<B>(work, n); };
    for (std::size_t n = start; radix == 4 && n < run; n += lanes) {
        auto x =
            Four<B>{from(n), from(n + run), from(n + 2 * run), from(n + 3 * run)}.transformed();
        to(n, x.a), to(n + run, x.b), to(n + 2 * run, x.c), to(n + 3 * run, x.d);
    }
    for (std::size_t n = start; radix == 2 && n < run; n += lanes)
        to(n, from(n) + from(n + run)), to(n + run, from(n) - from(n + run));
    for (std::size_t n = start; radix != 2 && radix != 4 && n < run; n += lanes) {
        for (std::size_t output = 0; output < radix; ++output) {
            Complex<B> total = from(n);
            for (std::size_t input = 1; input < radix; ++input) {
                const float* root = tables.last_pass + 2 * (input * output % radix);
                total = total + from(n + input * run) * Complex<B>{B(root[0]), B(root[1])};
            }
            to(n + output * run, total);
        }
    }
}

/// The complex transform of the points that `from` gives, which may lie in `other_work`. `to`
/// gets the result in no order, and may miss points before `first_wanted`.
template <class B, class From, class To>
void transform(const Tables& tables, std::size_t first_wanted, From from, To to) {
    float* work = tables.work;
    float* spare = tables.other_work;
    const std::size_t quarter = tables.points / 4;
    const auto from_work = [&] {
        return [points = work](std::size_t n) { return load_interleaved<B>(points, n); };
    };
    const auto trade = [&] {
        float* const written = spare;
        spare = work;
        work = written;
    };
    const float* twiddles = stockham_pass<B, 1>(from, work, tables.twiddles, quarter, 1);
    twiddles = stockham_pass<B, 4>(from_work(), spare, twiddles, quarter, 4);
    trade();
    std::size_t run = 16;
    for (std::size_t radix = 0; run * (radix = radix_at(tables.points, run)) < tables.points;
         run *= radix, trade())
        twiddles = has_radix_8 && radix == 8
                       ? radix_8_pass<B>(work, spare, twiddles, tables.points / 8, run)
                       : stockham_pass<B, lanes>(from_work(), spare, twiddles, quarter, run);
    last_pass<B>(tables, work, run, first_wanted, to);
}

/// The first lane of the second batch, and then the first batch backward
struct Mirrored {
    static constexpr std::size_t at(std::size_t lane) { return lanes - lane; }
};

/// The even and the odd samples are one complex signal. This goes between its spectrum and the real
/// signal's, by pairs of mirrored bins, in place or not. `top` is bin `points`, which is not
/// written.
///
/// The mirror images of a batch lie one bin off a batch. They are shuffled together, since accesses
/// across cache lines cost more.
template <class B, bool is_inverse>
void mirror_pass(const Tables& tables, Split from, Complex<float> top, Split to) {
    Complex<B> above{B(top.re), B(top.im)}, last_high = above;
    for (std::size_t bin = 0; bin < tables.points / 2; bin += lanes) {
        auto lower = load<B>(from, bin), upper = load<B>(from, tables.points - bin - lanes);
        auto mirror = conj(shuffled<Mirrored>(upper, above));
        auto halving = load_interleaved<B>(tables.halving, bin);
        auto even = B(0.5F) * (lower + mirror);
        auto odd = (is_inverse ? conj(halving) : halving) * (lower - mirror);
        Complex<B> high{even.re - odd.re, odd.im - even.im};
        store(to, bin, even + odd);
        if (bin > 0)
            store(to, tables.points - bin, shuffled<Mirrored>(last_high, high));
        above = upper;
        last_high = high;
    }
    store(to, tables.points / 2, shuffled<Mirrored>(last_high, conj(above)));
}

template <class B>
[[gnu::flatten]] void real_forward(const Tables& shared, const float* signal, const float* window,
                                   Split spectrum) {
    const Tables tables = shared; // No store can alias a copy.
    transform<B>(
        tables, 0,
        [=](std::size_t n) {
            const B low = load<B>(signal + 2 * n) * load<B>(window + 2 * n);
            const B high = load<B>(signal + 2 * n + lanes) * load<B>(window + 2 * n + lanes);
            return unzipped(low, high);
        },
        [=](std::size_t bin, Complex<B> value) { store(spectrum, bin, value); });

    const auto first = load<float>(spectrum, 0);
    mirror_pass<B, false>(tables, spectrum, first, spectrum);
    store(spectrum, tables.points, Complex<float>{first.re - first.im, 0});
}

template <class B>
[[gnu::flatten]] void overlap_add(const Tables& shared, Split spectrum, const float* window,
                                  float* sum, std::size_t span, std::size_t hop) {
    const Tables tables = shared;
    const Split points{tables.other_work, tables.other_work + tables.points + max_lanes};
    spectrum.im[0] = spectrum.im[tables.points] = 0; // A real signal has none.
    mirror_pass<B, true>(tables, spectrum, load<float>(spectrum, tables.points), points);

    const std::size_t overlap = span - hop;
    for (std::size_t n = 0; n < overlap; n += lanes)
        store(sum + n, load<B>(sum + n + hop));
    const auto add = [=](std::size_t n, B samples) {
        const B fresh = load<B>(window + n) * samples;
        store(sum + n, n < overlap ? fresh + load<B>(sum + n) : fresh);
    };

    // With its real and imaginary parts exchanged, going in and coming out, a transform is its own
    // inverse.
    const std::size_t first = 2 * tables.points - span;
    transform<B>(
        tables, first / 2,
        [=](std::size_t bin) {
            return load<B>(Split{points.im, points.re}, bin);
        },
        [=](std::size_t n, Complex<B> point) {
            if (2 * n >= first)
                add(2 * n - first, shuffled<Zipped<1, lanes, 0>>(point.im, point.re));
            if (2 * n + lanes >= first)
                add(2 * n + lanes - first, shuffled<Zipped<1, lanes, 1>>(point.im, point.re));
        });
}

} // namespace

template <Isa>
RealKernels RealKernels::compiled_for() {
    return {encircle::lanes, encircle::radix_at, real_forward<Batch>, encircle::overlap_add<Batch>};
}
template RealKernels RealKernels::compiled_for<this_isa>();

} // namespace encircle
