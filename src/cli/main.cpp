#include "base/error.hpp"
#include "cli/calibrate/options.hpp"
#include "cli/headphones/launch.hpp"
#include "cli/options/completion.hpp"
#include "cli/options/options.hpp"
#include "cli/table.hpp"
#include "config.hpp"
#include "daemon/device/repair_guard.hpp"

#include <csignal>

namespace encircle {
namespace {

enum ExitStatus { done, failed, wrong_usage };

int run_command_line(int count, char** words) {
    auto parser = std::make_unique<CLI::App>("Surround sound for everything that the desktop plays",
                                             "encircle");
    CLI::App& app = *parser;
    Arguments given;
    app.set_version_flag("--version", "encircle " ENCIRCLE_VERSION);
    app.add_flag("--json-errors", given.json_errors, "Report a failure as a line of JSON");
    app.require_subcommand(0, 1);
    add_daemon_commands(app, given);
    add_test_commands(app, given);
    add_calibrate_command(app);
    add_history_and_preset_commands(app, given);
    add_sharing_commands(app, given);
    add_headphones_command(app, given.json_errors);
    add_file_commands(app, given);

    if (count > 1 && std::string_view(words[1]) == "__complete") {
        print_completions(app, {words + 2, words + count});
        return done;
    }
    if (count == 2 && std::string_view(words[1]) == repair_command_name) {
        repair_command();
        return done;
    }
    try {
        app.parse(count, words);
        if (given.runs_daemon) {
            parser.reset();
            run_command(given.run);
            return done;
        }
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? done : wrong_usage;
    } catch (const Error& error) {
        if (!given.json_errors)
            throw;
        std::cerr << to_json_text<AnyAnswer>(Refusal{error.message()}) << '\n';
        return failed;
    }
    if (app.get_subcommands().empty()) {
        std::cerr << app.help();
        return wrong_usage;
    }
    return done;
}

} // namespace
} // namespace encircle

int main(int count, char** words) {
    if (count > 2 && std::string_view(words[1]) == "launch") {
        const bool has_dashes = std::string_view(words[2]) == "--";
        if (has_dashes ? count > 3 : words[2][0] != '-')
            return encircle::launch_command(words + (has_dashes ? 3 : 2));
    }
    // A closed pipe or a file size limit then fails the write, and is reported like any other.
    (void)std::signal(SIGPIPE, SIG_IGN);
    (void)std::signal(SIGXFSZ, SIG_IGN);
    try {
        return encircle::run_command_line(count, words);
    } catch (const std::bad_alloc&) {
        encircle::print_message("out of memory");
    } catch (const std::exception& error) {
        encircle::print_message(error.what());
    }
    return encircle::failed;
}
