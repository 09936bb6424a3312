#include "config.hpp"
#include "support/testing.hpp"

namespace encircle {
namespace {

std::string exports_of(const std::string& plugin) {
    return shell("nm -D --defined-only --format=just-symbols '" ENCIRCLE_BUILD_DIR "/" + plugin +
                 "'")
        .output;
}

// They share a process with other people's code.
TEST(Plugins, ExportOnlyTheirEntryPoints) {
    EXPECT_EQ(exports_of("spa-plugin/libspa-encircle.so"), "spa_handle_factory_enum\n");
    EXPECT_EQ(exports_of("plugins/pipewire-module/libpipewire-module-encircle.so"),
              "pipewire__module_init\n");
#if ENCIRCLE_PULSE
    EXPECT_EQ(exports_of("plugins/pulse-ladspa/libladspa-encircle.so"), "ladspa_descriptor\n");
#endif
}

} // namespace
} // namespace encircle
