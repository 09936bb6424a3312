#include "settings/store/recent_names.hpp"

#include "base/error.hpp"
#include "base/pending_file.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"

namespace encircle {

RecentNames::RecentNames(std::filesystem::path file) : file_(std::move(file)) {
    try {
        if (std::error_code unknown; exists(file_, unknown))
            names_ = split(read_text_file(file_), "\n");
    } catch (const Error&) { // It is only a convenience.
    }
}

void RecentNames::remember(const std::string& name) {
    constexpr std::size_t most_names = 16;
    if (!names_.empty() && names_.front() == name)
        return;
    std::erase(names_, name);
    names_.insert(names_.begin(), name);
    names_.resize(std::min(names_.size(), most_names));
    save_file(file_, join(names_, "\n") + "\n");
}

} // namespace encircle
