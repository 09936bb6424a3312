// Any bytes, as an EQ file: they are refused with an Error, or play with finite output.
#include "base/error.hpp"
#include "fuzz_file.hpp"
#include "render/eq/equaliser.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace encircle;
    const std::string_view text(bytes, size);
    // An Include must stay in the fuzzer's own folder.
    if (!text.starts_with("RIFF") && text.find_first_of("/\\") != text.npos)
        return 0;
    try {
        const Equalisation eq = read_eq_file(fuzz_file(text));
        // A low rate keeps the design of long filters quick.
        Equaliser equaliser({{&eq, {}}, {&eq, {Channel::FR}}}, stereo_channels(), "USB headset",
                            {8000, Isa::scalar});
        const Planes block(2, max_block);
        block[0][0] = block[1][0] = 1;
        equaliser.process(block.data(), max_block);
        for (std::size_t frame = 0; frame < max_block; ++frame)
            if (!std::isfinite(block[0][frame] + block[1][frame] + equaliser.tail()))
                __builtin_trap();
    } catch (const Error&) {
    }
    return 0;
}
