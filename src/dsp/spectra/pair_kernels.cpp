#include "dsp/spectra/pair_kernels.hpp"

#include "dsp/simd/batch.hpp"

namespace encircle {
namespace {

enum class Order { rising, falling };

template <Order order>
constexpr std::size_t place(std::size_t lane) {
    return order == Order::rising ? lane : lanes - 1 - lane;
}

template <Order order, std::size_t part>
struct Unzipped {
    static constexpr std::size_t at(std::size_t lane) { return 2 * place<order>(lane) + part; }
};

template <Order order, std::size_t half>
struct Zipped {
    static constexpr std::size_t at(std::size_t lane) {
        const std::size_t slot = half * lanes + lane;
        return slot % 2 * lanes + place<order>(slot / 2);
    }
};

template <Order order, class B = Batch>
Complex<B> load_interleaved(const float* packed, std::size_t first) {
    const B low = load<B>(packed + 2 * first);
    const B high = load<B>(packed + 2 * first + lanes);
    return {shuffled<Unzipped<order, 0>>(low, high), shuffled<Unzipped<order, 1>>(low, high)};
}

template <Order order, class B>
void store_interleaved(float* packed, std::size_t first, Complex<B> value) {
    store(packed + 2 * first, shuffled<Zipped<order, 0>>(value.re, value.im));
    store(packed + 2 * first + lanes, shuffled<Zipped<order, 1>>(value.re, value.im));
}

template <class B>
void window(const float* first, const float* second, const float* window, float* packed,
            std::size_t size) {
    for (std::size_t n = 0; n < size; n += lanes)
        store_interleaved<Order::rising>(
            packed, n, load<B>(window + n) * Complex<B>{load<B>(first + n), load<B>(second + n)});
}

template <class B>
void separate(float* packed, SplitPair spectra, std::size_t size) {
    packed[2 * size] = packed[0]; // Bin 0 is its own mirror image.
    packed[2 * size + 1] = packed[1];
    const B half(0.5F);
    for (std::size_t bin = 0; bin < size / 2 + max_lanes; bin += lanes) {
        const auto z = load_interleaved<Order::rising, B>(packed, bin);
        const auto mirror = load_interleaved<Order::falling, B>(packed, size - bin - (lanes - 1));
        store(spectra.left, bin, half * Complex<B>{z.re + mirror.re, z.im - mirror.im});
        store(spectra.right, bin, half * Complex<B>{z.im + mirror.im, mirror.re - z.re});
    }
}

template <class B>
void combine(SplitPair spectra, float* packed, std::size_t size) {
    for (std::size_t bin = 0; bin < size / 2; bin += lanes) {
        auto a = load<B>(spectra.left, bin);
        auto b = load<B>(spectra.right, bin);
        store_interleaved<Order::rising>(packed, bin, Complex<B>{a.re - b.im, a.im + b.re});
        // One bin on, so that the mirror image's stores are aligned; they cost more than loads.
        a = load<B>(spectra.left, bin + 1);
        b = load<B>(spectra.right, bin + 1);
        store_interleaved<Order::falling>(packed, size - bin - lanes,
                                          Complex<B>{a.re + b.im, b.re - a.im});
    }
    // A real signal has no imaginary part in these two bins; one would leak into its partner.
    for (std::size_t bin = 0; bin < size; bin += size / 2) {
        packed[2 * bin] = spectra.left.re[bin];
        packed[2 * bin + 1] = spectra.right.re[bin];
    }
}

template <class B>
void overlap_add(const float* packed, const float* window, float* first_sum, float* second_sum,
                 std::size_t span, std::size_t hop) {
    const Split sums{first_sum, second_sum};
    for (std::size_t n = 0; n < span; n += lanes) {
        const auto fresh = load<B>(window + n) * load_interleaved<Order::rising, B>(packed, n);
        store(sums, n, n + hop < span ? fresh + load<B>(sums, n + hop) : fresh);
    }
}

} // namespace

template <Isa>
PairKernels PairKernels::compiled_for() {
    return {encircle::window<Batch>, encircle::separate<Batch>, encircle::combine<Batch>,
            encircle::overlap_add<Batch>};
}
template PairKernels PairKernels::compiled_for<this_isa>();

} // namespace encircle
