// Scratch folders, files and child processes.
#pragma once

#include "support/audio.hpp"

#include <csignal>
#include <filesystem>
#include <functional>
#include <map>

namespace encircle {

using Environment = std::map<std::string, std::string>;

class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    const std::filesystem::path& path() const { return path_; }
    std::string operator/(const std::string& name) const { return path_ / name; }

    // Both return the file's path.
    std::string write(const std::string& name, std::string_view bytes) const;
    std::string write(const std::string& name, const Audio& audio, int rate = 48000) const;

private:
    std::filesystem::path path_;
};

std::string contents_of(const std::string& file);

struct Recording {
    Audio audio;
    Channels channels;
    int rate;
};
Recording read_audio(const std::string& file);

/// A shell command in the background. It is killed when this ends, or when the test program dies.
class Process {
public:
    explicit Process(const std::string& command, const Environment& environment = {});
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process() { stop(SIGKILL); }

    int id() const { return id_; }
    bool running();

    /// Its exit status, or 128 and the signal. One that takes too long is killed.
    int wait(double seconds = 60);
    int stop(int signal = SIGTERM);

    std::string output() const { return contents_of(scratch_ / "output"); }
    std::string errors() const { return contents_of(scratch_ / "errors"); }

private:
    Scratch scratch_;
    int id_;
    std::optional<int> status_;
};

struct Outcome {
    int status;
    std::string output, errors;
};

/// `encircle` in the command is the one that was built.
Outcome shell(const std::string& command, const Environment& environment = {});

/// Polls until `holds`, or `seconds` have passed.
bool eventually(const std::function<bool()>& holds, double seconds = 15);
void pause_for(double seconds);

inline bool has(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

/// The message of the exception that `action` throws; empty if it throws none.
std::string error_from(const std::function<void()>& action);

} // namespace encircle
