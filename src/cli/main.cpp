#include "cli/commands.hpp"
#include "cli/table.hpp"
#include "config.hpp"

#include <CLI/CLI.hpp>

#include <csignal>

namespace encircle {
namespace {

enum ExitStatus { done, failed, wrong_usage };

class CommandLine {
public:
    CommandLine() {
        app_.set_version_flag("--version", "encircle " ENCIRCLE_VERSION);
        app_.require_subcommand(0, 1);
        add_render();
        add_profile_commands();
    }

    int run(int count, char** words) {
        try {
            app_.parse(count, words);
        } catch (const CLI::ParseError& error) {
            return app_.exit(error) == 0 ? done : wrong_usage;
        }
        if (app_.get_subcommands().empty()) {
            std::cerr << app_.help();
            return wrong_usage;
        }
        return done;
    }

private:
    static CLI::Validator key_value() {
        const auto check = [](const std::string& text) {
            return text.find('=') != std::string::npos
                       ? ""
                       : "\"" + text + "\" should be KEY=VALUE, such as upmix.rear=-3";
        };
        return {check, ""};
    }

    void add_changes(CLI::App* command) {
        command
            ->add_option("-s,--set", changes_, "Change a setting; `encircle settings` lists them")
            ->type_name("KEY=VALUE")
            ->check(key_value())
            ->allow_extra_args(false);
    }

    void add_profile_options(CLI::App* command, const std::string& otherwise) {
        command->add_option("-p,--profile", profile_, "The profile; otherwise " + otherwise)
            ->type_name("NAME|FILE");
        add_changes(command);
    }

    CLI::App* add_listing(const char* name, const char* help) {
        CLI::App* command = app_.add_subcommand(name, help);
        command->add_flag("--json", json_, "Print JSON");
        return command;
    }

    ProfileChoice choice(const std::string& otherwise, const char* place = "--set") const {
        ProfileChoice result{profile_.empty() ? otherwise : profile_, {}};
        for (const auto& change : changes_)
            result.changes.push_back(parse_assignment(change, place));
        return result;
    }

    void add_render() {
        CLI::App* command = app_.add_subcommand("render", "Run an audio file through the engine");
        command->add_option("IN", render_.input, "An audio file, or - for a pipe")->required();
        command
            ->add_option("OUT", render_.output,
                         "A .wav, .w64, .caf, .flac, .ogg or .opus file, or - for a pipe")
            ->required();
        add_profile_options(command, "5.1");
        static const std::map<std::string, SampleFormat> formats{{"float", SampleFormat::float32},
                                                                 {"pcm16", SampleFormat::pcm16},
                                                                 {"pcm24", SampleFormat::pcm24},
                                                                 {"pcm32", SampleFormat::pcm32}};
        command->add_option("--format", format_, "The samples; otherwise float, or pcm24 in FLAC")
            ->check(CLI::IsMember(formats));
        command->add_flag("--allow-truncated", render_.allow_truncated,
                          "Render what there is of an input that stops short");
        command->callback([this] {
            if (!format_.empty())
                render_.format = formats.at(format_);
            render_command(render_, choice("5.1"));
        });
    }

    void add_profile_commands() {
        CLI::App* check = app_.add_subcommand("check", "Check a profile, and show what it means");
        check->add_option("FILE", profile_, "A profile's file or name")->required();
        add_changes(check);
        check->callback([this] { check_command(choice("")); });

        add_listing("profiles", "List the profiles")->callback([this] { profiles_command(json_); });

        CLI::App* settings = add_listing("settings", "List the keys of a profile");
        settings->add_flag("--markdown", markdown_, "Print the table of the reference page");
        settings->callback([this] {
            settings_command(json_       ? Listing::json
                             : markdown_ ? Listing::markdown
                                         : Listing::table);
        });
    }

    CLI::App app_{"Surround sound for everything that the desktop plays", "encircle"};
    std::string profile_, format_;
    std::vector<std::string> changes_;
    RenderOptions render_;
    bool json_ = false;
    bool markdown_ = false;
};

} // namespace
} // namespace encircle

int main(int count, char** words) {
    // A closed pipe or a file size limit then fails the write, and is reported like any other.
    (void)std::signal(SIGPIPE, SIG_IGN);
    (void)std::signal(SIGXFSZ, SIG_IGN);
    try {
        return encircle::CommandLine().run(count, words);
    } catch (const std::bad_alloc&) {
        encircle::print_message("out of memory");
    } catch (const std::exception& error) {
        encircle::print_message(error.what());
    }
    return encircle::failed;
}
