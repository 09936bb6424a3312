#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace encircle {

/// A run of the command `encircle`, which the window does not wait for. Destroying this ends the
/// run, and neither callback is called after that. A callback may do so.
class Errand {
public:
    using Line = std::function<void(const std::string&)>;

    /// `failure` is the command's own message, and empty if it has succeeded.
    using Ended = std::function<void(const std::string& output, const std::string& failure)>;

    /// Given `line`, the output goes there as it comes, and not to `ended`.
    Errand(std::vector<std::string> arguments, Ended ended, Line line = {});
    Errand(const Errand&) = delete;
    Errand& operator=(const Errand&) = delete;
    ~Errand();

    /// As Return would in a terminal.
    void let_go_on() const;

private:
    struct Run;
    std::shared_ptr<Run> run_;
};

} // namespace encircle
