#include "daemon/front_desk.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "daemon/requests.hpp"
#include "profile/settings.hpp"

#include <nlohmann/json.hpp>
#include <sys/epoll.h>
#include <sys/inotify.h>
#include <sys/timerfd.h>

namespace encircle {
namespace {

constexpr std::size_t max_clients = 64;
constexpr long settling_nanoseconds = 100'000'000; // Editors save in several steps.

} // namespace

FrontDesk::FrontDesk(Session& session)
    : session_(session), events_(epoll_create1(EPOLL_CLOEXEC)),
      file_changes_(inotify_init1(IN_CLOEXEC | IN_NONBLOCK)),
      settling_timer_(timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)) {
    if (!events_ || !settling_timer_)
        throw Error("cannot wait for events: {}", system_message(errno));
    for (const int source : {listener_.descriptor(), file_changes_.get(), settling_timer_.get()})
        include(source);
    watch_files();
}

void FrontDesk::include(int descriptor) {
    epoll_event interest{EPOLLIN, {.fd = descriptor}};
    epoll_ctl(events_.get(), EPOLL_CTL_ADD, descriptor, &interest);
}

// Folders are watched, not files: most editors save by replacing the file.
void FrontDesk::watch_files() {
    std::set<int> wanted;
    for (auto folder : session_.folders()) {
        // One that does not exist yet is awaited in the nearest folder that does.
        std::error_code ignored;
        std::uint32_t changes = IN_CLOSE_WRITE | IN_MOVE | IN_DELETE | IN_CREATE;
        while (folder.has_relative_path() && !std::filesystem::is_directory(folder, ignored)) {
            folder = folder.parent_path();
            changes = IN_CREATE | IN_MOVED_TO;
        }
        wanted.insert(
            inotify_add_watch(file_changes_.get(), folder.c_str(), changes | IN_MASK_ADD));
    }
    for (const int watch : watches_)
        if (!wanted.contains(watch))
            inotify_rm_watch(file_changes_.get(), watch);
    watches_ = wanted;
}

void FrontDesk::serve() {
    for (epoll_event event{}; epoll_wait(events_.get(), &event, 1, 0) == 1;) {
        const int source = event.data.fd;
        if (source == listener_.descriptor()) {
            Descriptor client = listener_.accept();
            if (!client)
                break;
            if (const int number = client.get(); clients_.size() < max_clients) {
                include(number);
                clients_[number] = std::move(client);
            }
        } else if (source == file_changes_.get()) {
            note_file_changes();
        } else if (source == settling_timer_.get()) {
            if (std::uint64_t count = 0; read(source, &count, sizeof count) > 0)
                session_.reload(std::exchange(data_file_changed_, false));
            watch_files();
        } else {
            answer(source);
            break; // One request a turn, so that no client can starve the sound server's events.
        }
    }
}

void FrontDesk::answer(int client) {
    const auto request = receive_message(client);
    const auto before = session_.folders();
    if (!request || !send_message(client, answer_request(session_, *request)))
        clients_.erase(client);
    if (session_.folders() != before)
        watch_files();
}

void FrontDesk::note_file_changes() {
    const auto data_files = session_.plan() ? files_used_by(session_.plan()->profile)
                                            : std::vector<std::filesystem::path>{};
    alignas(inotify_event) std::array<char, 4096> bytes{};
    const ssize_t size = read(file_changes_.get(), bytes.data(), bytes.size());
    bool matters = false;
    for (ssize_t at = 0; at < size;) {
        const auto* event = reinterpret_cast<const inotify_event*>(bytes.data() + at);
        const std::string name = event->len > 0 ? event->name : "";
        for (const auto& file : data_files)
            if (file.filename() == name)
                matters = data_file_changed_ = true;
        matters |= lower_case(name).ends_with(".toml") ||
                   (event->mask & (IN_ISDIR | IN_Q_OVERFLOW)) != 0 || !session_.problem().empty();
        at += static_cast<ssize_t>(sizeof(inotify_event) + event->len);
    }
    const itimerspec soon{{}, {0, settling_nanoseconds}};
    if (matters)
        timerfd_settime(settling_timer_.get(), 0, &soon, nullptr);
}

} // namespace encircle
