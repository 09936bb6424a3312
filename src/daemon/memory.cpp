#include "daemon/memory.hpp"

#include "base/error.hpp"
#include "base/paths.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "profile/catalog.hpp"

namespace encircle {
namespace {

constexpr std::size_t remembered_devices = 16;
constexpr std::size_t longest_file_name = 200;

/// Distinct names stay distinct, and none can leave the folder.
std::string escaped(const std::string& name) {
    std::string text;
    for (const char letter : name) {
        const bool plain =
            std::isalnum(static_cast<unsigned char>(letter)) != 0 && (letter & 0x80) == 0;
        if (plain || letter == '-' || letter == '_' || (letter == '.' && !text.empty()))
            text += letter;
        else
            text += fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
    return text;
}

std::uint64_t fnv1a(const std::string& text) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char letter : text)
        hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001B3;
    return hash;
}

} // namespace

DeviceHistory::DeviceHistory(std::filesystem::path file) : file_(std::move(file)) {
    try {
        names_ = split(read_text_file(file_), "\n");
    } catch (const Error&) { // No choice has been made yet.
    }
}

void DeviceHistory::remember(const std::string& name) {
    if (!names_.empty() && names_.front() == name)
        return;
    std::erase(names_, name);
    names_.insert(names_.begin(), name);
    names_.resize(std::min(names_.size(), remembered_devices));
    save_file(file_, join(names_, "\n") + "\n");
}

std::filesystem::path DeviceSettings::file_for(const std::filesystem::path& folder,
                                               const Device& device) {
    std::string name =
        escaped(device.name) + (device.port.empty() ? "" : "@" + escaped(device.port));
    if (name.size() > longest_file_name)
        name = fmt::format("{}-{:016x}", name.substr(0, longest_file_name), fnv1a(name));
    return folder / (name + ".toml");
}

DeviceSettings DeviceSettings::load(const std::filesystem::path& file) {
    DeviceSettings adjustments;
    if (std::error_code ignored; !std::filesystem::exists(file, ignored))
        return adjustments;
    const Document document = parse_document(read_text_file(file), file);
    if (document.extends)
        adjustments.add(
            {"profile", document.extends->value, document.extends->place, file.parent_path()});
    adjustments.changes_ = document.assignments;
    return adjustments;
}

void DeviceSettings::save(const std::filesystem::path& file) const {
    Assignments all = changes_;
    if (profile_ && !profile_->empty())
        all.insert(all.begin(), {"extends", *profile_});
    save_file(file, to_toml(all));
}

void DeviceSettings::add(const Assignment& change) {
    if (folded(change.key) == "profile") {
        const std::string name = to_text(Domain{}.interpret(change.value, {}));
        profile_ = folded(name) == "auto" ? ""
                   : names_a_file(name)   ? resolve_path(name, change.folder).string()
                                          : name;
        return;
    }
    const Assignment exact = interpreted(change);
    std::erase_if(changes_, [&](const Assignment& old) { return old.key == exact.key; });
    changes_.push_back(exact);
}

void DeviceSettings::forget_what_is_saved(const DeviceSettings& saved,
                                          const DeviceSettings& overriding) {
    const auto value_in = [](const DeviceSettings& others, const std::string& key) {
        std::optional<Value> value;
        for (const auto& other : others.changes_)
            value = other.key == key ? other.value : value;
        return value;
    };
    std::erase_if(changes_, [&](const Assignment& change) {
        return value_in(saved, change.key) == change.value && !value_in(overriding, change.key);
    });
    if (profile_ == saved.profile_ && !overriding.profile_)
        profile_.reset();
}

void DeviceSettings::add(const DeviceSettings& later) {
    if (later.profile_)
        profile_ = later.profile_;
    for (const auto& change : later.changes_)
        add(change);
}

} // namespace encircle
