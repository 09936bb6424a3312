// Any bytes, as a ParametricEQ.txt: they are refused with an Error, or give stable filters.
#include "base/error.hpp"
#include "base/text_file.hpp"
#include "render/eq/parametric_eq.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace encircle;
    try {
        for (const auto& cascade : parse_parametric_eq(decode_text({bytes, size}), "fuzz.txt"))
            for (const auto& section : cascade)
                if (!(section.hertz > 0 && section.damping > 0 &&
                      std::abs(section.response(1000, 48000)) < 1e6))
                    __builtin_trap();
    } catch (const Error&) {
    }
    return 0;
}
