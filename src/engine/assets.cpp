#include "engine/assets.hpp"

#include "base/text_file.hpp"
#include "config.hpp"

#include <mutex>

namespace encircle {
namespace {

/// Keeps the file of its kind that was read last, since both sinks ask for it.
template <class T, T (*read)(const std::filesystem::path&)>
std::shared_ptr<const T> read_once(const std::string& path) {
    static std::mutex mutex;
    static std::pair<std::string, FileStamp> kept_identity;
    static std::shared_ptr<const T> kept;
    const std::scoped_lock lock(mutex);
    if (const std::pair identity(path, stamp_of(path)); !kept || identity != kept_identity) {
        kept = std::make_shared<const T>(read(path));
        kept_identity = identity;
    }
    return kept;
}

/// A kind of its own, so that it is kept beside the user's head.
Head read_kemar(const std::filesystem::path& file) {
    return read_head(file);
}

ParametricEq read_eq(const std::filesystem::path& file) {
    return parse_parametric_eq(read_text_file(file), file);
}

template <class T, T (*read)(const std::filesystem::path&)>
Assets::File<T> load_asset(const std::string& path, const Assets::File<T>& earlier,
                           std::vector<std::string>& problems) try {
    return {path, path.empty() ? nullptr : read_once<T, read>(path)};
} catch (const Error& error) {
    if (earlier.path != path)
        throw AssetError(path, error);
    problems.push_back(fmt::format("{}; what it held before plays on", error.what()));
    return earlier;
}

} // namespace

Assets assets_to_play(const Profile& profile) {
    return profile.output.mode == OutputMode::speakers ? Assets{} : all_assets(profile, {});
}

Assets all_assets(const Profile& profile, const Assets& earlier) {
    const OutputMode mode = profile.output.mode;
    const bool needs_kemar = mode == OutputMode::crosstalk ||
                             (mode != OutputMode::speakers && profile.headphones.hrtf.empty());
    Assets assets;
    assets.head =
        load_asset<Head, read_head>(profile.headphones.hrtf, earlier.head, assets.problems);
    assets.kemar = load_asset<Head, read_kemar>(needs_kemar ? ENCIRCLE_DEFAULT_HEAD : "",
                                                earlier.kemar, assets.problems);
    assets.headphone_eq = load_asset<ParametricEq, read_eq>(profile.headphones.eq,
                                                            earlier.headphone_eq, assets.problems);
    return assets;
}

} // namespace encircle
