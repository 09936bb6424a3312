#include "pipewire/glue.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

#include <charconv>

namespace encircle {

Properties to_properties(const spa_dict* dict) {
    Properties properties;
    for (std::uint32_t index = 0; dict != nullptr && index < dict->n_items; ++index)
        if (const auto& item = dict->items[index]; item.value != nullptr)
            properties[item.key] = item.value;
    return properties;
}

pw_properties* to_pw_properties(const Properties& properties) {
    pw_properties* result = pw_properties_new(nullptr, nullptr);
    if (result == nullptr)
        throw std::bad_alloc();
    for (const auto& [key, value] : properties)
        pw_properties_set(result, key.c_str(), value.c_str());
    return result;
}

std::string value_at(const Properties& properties, const std::string& key) {
    const auto found = properties.find(key);
    return found != properties.end() ? found->second : "";
}

std::uint32_t number_at(const Properties& properties, const std::string& key,
                        std::uint32_t otherwise) {
    const std::string text = value_at(properties, key);
    std::from_chars(text.data(), text.data() + text.size(), otherwise);
    return otherwise;
}

Source::~Source() {
    if (source_ != nullptr)
        pw_loop_destroy_source(loop_, source_);
}

void Source::adopt(spa_source* source) {
    if (source == nullptr)
        throw Error("cannot join the event loop: {}", system_message(errno));
    source_ = source;
}

Deferred::Deferred(pw_loop* loop, Action action) : Source(loop, std::move(action)) {
    adopt(pw_loop_add_event(loop, callback<&Deferred::fire<std::uint64_t>>,
                            static_cast<Source*>(this)));
}

void Deferred::request() noexcept {
    pw_loop_signal_event(loop(), source());
}

Timer::Timer(pw_loop* loop, Action action) : Source(loop, std::move(action)) {
    adopt(
        pw_loop_add_timer(loop, callback<&Timer::fire<std::uint64_t>>, static_cast<Source*>(this)));
}

void Timer::start(std::chrono::milliseconds delay) {
    timespec when{delay.count() / 1000, delay.count() % 1000 * 1000000};
    pw_loop_update_timer(loop(), source(), &when, nullptr, false);
}

Watch::Watch(pw_loop* loop, int descriptor, Action action) : Source(loop, std::move(action)) {
    constexpr auto readable = callback<&Watch::fire<int, std::uint32_t>>;
    adopt(pw_loop_add_io(loop, descriptor, SPA_IO_IN, false, readable, static_cast<Source*>(this)));
}

} // namespace encircle
