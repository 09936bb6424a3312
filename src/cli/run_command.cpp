#include "base/allocator.hpp"
#include "base/error.hpp"
#include "cli/commands.hpp"
#include "cli/table.hpp"
#include "config.hpp"
#include "daemon/front_desk.hpp"
#include "pipewire/backend.hpp"
#include "pipewire/client.hpp"

#if ENCIRCLE_PULSE
#include "pulse/backend.hpp"
#endif

#include <sys/signalfd.h>

#include <csignal>

namespace encircle {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr auto retry_interval = 200ms;
constexpr auto server_patience = 8s;
constexpr auto target_patience = 2s;
constexpr auto leaving_patience = 600ms;
constexpr auto last_words_time = 300ms; // For the session manager to store the sinks' last volume

/// Made before any thread is, so that all of them inherit the mask.
Descriptor stop_signals() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    return Descriptor(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
}

/// Keeps a session connected to whichever sound server runs, until it is told to stop.
class Daemon {
public:
    Daemon(const RunOptions& options, bool wait)
        : signals_(stop_signals()), wait_(wait),
          session_(options, Session::Surroundings::of_this_user(), print_message), desk_(session_),
          requests_(client_.loop(), desk_.descriptor(), [this] { desk_.serve(); }),
          stop_request_(client_.loop(), signals_.get(), [this] { stop(); }),
          connect_(client_.loop(), [this] { connect(); }),
          target_deadline_(client_.loop(), [this] { check_target(); }),
          leaving_deadline_(client_.loop(), [this] { finish_leaving(); }) {}

    void run() {
        connect_.start(1ms);
        client_.run();
        if (!failure_.empty())
            throw Error("{}", failure_);
    }

private:
    void connect() {
        const bool was_connected = host_ != nullptr;
        pulse_news_.reset();
        host_.reset();
        if (stopping_)
            return client_.quit();
        if (was_connected)
            print_message("the sound server or its session manager has gone; waiting for it");

        const Backend::Events events{[this](const ServerView& view) { on_updated(view); },
                                     [this] { connect_.start(1ms); }, print_message};
#if ENCIRCLE_PULSE
        // First, since PipeWire may be running beside it for video alone.
        if (auto connection = PulseConnection::open()) {
            auto pulse = std::make_unique<PulseBackend>(std::move(connection), session_, events);
            pulse_news_.emplace(client_.loop(), pulse->descriptor(),
                                [host = pulse.get()] { host->serve(); });
            host_ = std::move(pulse);
        }
#endif
        if (pw_core* core = host_ ? nullptr : client_.connect())
            host_ = std::make_unique<PipeWireBackend>(client_.loop(), core, session_, events);
        if (host_) {
            if (!std::exchange(has_connected_, true) && !wait_)
                target_deadline_.start(target_patience);
            return;
        }
        if (!has_connected_ && !std::exchange(has_complained_, true))
            print_message(fmt::format("{}\nWaiting for one{}.", no_server_message,
                                      wait_ ? "" : " for a few seconds"));
        if (!has_connected_ && !wait_ && Clock::now() > started_ + server_patience)
            return fail("no sound server has come; --wait would go on waiting");
        connect_.start(retry_interval);
    }

    void on_updated(const ServerView& view) {
        devices_ = view.devices;
        desk_.watch_files();
        if (stopping_ && !left_ && (!was_default_ || host_->status().streams.empty()) &&
            !is_own_sink(view.chosen_default))
            finish_leaving();
        if (!stopping_)
            was_default_ = is_own_sink(view.chosen_default);
        if (session_.plan())
            target_deadline_.start(0ms);
    }

    void check_target() {
        const std::string& target = session_.options().target;
        if (!target.empty() && find_device(devices_, target) == nullptr)
            fail(unknown_target_message(target, devices_));
    }

    /// Gives the default back, and lets the applications move before the sinks go.
    void stop() {
        signalfd_siginfo signal{};
        if (read(signals_.get(), &signal, sizeof signal) < 0)
            return;
        if (!host_ || std::exchange(stopping_, true))
            return client_.quit();
        session_.leave();
        host_->synchronise();
        leaving_deadline_.start(leaving_patience);
    }

    void finish_leaving() {
        if (!host_ || std::exchange(left_, true))
            return client_.quit();
        host_->wind_down();
        leaving_deadline_.start(last_words_time);
    }

    void fail(std::string message) {
        failure_ = std::move(message);
        client_.quit();
    }

    Descriptor signals_;
    bool wait_;
    Session session_;
    FrontDesk desk_;
    Client client_;
    Watch requests_, stop_request_;
    Timer connect_, target_deadline_, leaving_deadline_;
    std::unique_ptr<Backend> host_;
    std::optional<Watch> pulse_news_;

    Clock::time_point started_ = Clock::now();
    Devices devices_;
    std::string failure_;
    bool has_connected_ = false, has_complained_ = false;
    bool was_default_ = false, stopping_ = false, left_ = false;
};

} // namespace

void run_command(const RunOptions& options, bool wait) {
    keep_large_blocks_off_the_heap();
    Daemon(options, wait).run();
}

} // namespace encircle
