#include "base/paths.hpp"

#include "config.hpp"

#include <dlfcn.h>
#include <link.h>
#include <pwd.h>
#include <unistd.h>

#include <cstdlib>
#include <optional>

namespace encircle {
namespace {

namespace fs = std::filesystem;

fs::path home_folder() {
    if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0')
        return home;
    const passwd* user = getpwuid(getuid());
    return user != nullptr ? user->pw_dir : "/";
}

fs::path xdg_folder(const char* variable, const char* under_home) {
    const char* value = std::getenv(variable);
    return value != nullptr && *value == '/' ? value : home_folder() / under_home;
}

/// The program or plug-in that holds this code.
fs::path own_binary() {
    Dl_info info{};
    void* map = nullptr;
    dladdr1(reinterpret_cast<void*>(&own_binary), &info, &map, RTLD_DL_LINKMAP);
    const char* library = map != nullptr ? static_cast<link_map*>(map)->l_name : "";
    std::error_code ignored;
    return fs::canonical(*library != '\0' ? library : "/proc/self/exe", ignored);
}

std::optional<fs::path> build_folder() {
    std::error_code ignored;
    fs::path folder = own_binary().parent_path();
    for (int depth = 0; depth < 3 && !folder.empty(); ++depth, folder = folder.parent_path())
        if (fs::exists(folder / "encircle-uninstalled", ignored))
            return folder;
    return std::nullopt;
}

fs::path own_file(const char* in_build_folder, const char* installed) {
    static const auto build = build_folder();
    return build ? *build / in_build_folder : installed;
}

} // namespace

fs::path user_config_folder() {
    return xdg_folder("XDG_CONFIG_HOME", ".config") / "encircle";
}

fs::path shipped_profiles_folder() {
    return own_file("conf/profiles", ENCIRCLE_PROFILES_DIR);
}

fs::path spa_plugin_file() {
    return own_file("spa-plugin", ENCIRCLE_SPA_DIR) / "libspa-encircle.so";
}

fs::path resolve_path(std::string_view typed, const fs::path& folder) {
    if (typed.starts_with("~/"))
        return home_folder() / fs::path(typed.substr(2)).relative_path();
    return fs::absolute(folder / typed);
}

} // namespace encircle
