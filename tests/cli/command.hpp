// Runs the command in a scratch folder that holds in.wav.
#pragma once

#include "support/testing.hpp"

namespace encircle {

class Command : public testing::Test {
protected:
    Outcome sh(const std::string& command) const {
        return shell("cd " + scratch / "" + " && " + command);
    }

    Audio rendered(const std::string& arguments) const {
        const Outcome outcome = sh("encircle render " + arguments + " out.wav");
        EXPECT_EQ(outcome.status, 0) << arguments << ": " << outcome.errors;
        return read_audio(scratch / "out.wav").audio;
    }

    testing::AssertionResult fails(const std::string& command, const std::string& cause,
                                   int status = 1) const {
        const Outcome outcome = sh(command);
        if (outcome.status != status)
            return testing::AssertionFailure()
                   << "status " << outcome.status << ": " << outcome.errors;
        return mentions(outcome.errors, cause);
    }

    /// One tone for each channel, the LFE channel's low enough for any encoder.
    static Audio tones(std::size_t count) {
        Audio audio;
        for (std::size_t channel = 0; channel < count; ++channel)
            audio.push_back(
                tone(channel == 3 ? 60 : 300.0 * static_cast<double>(channel + 1), 0.5));
        return audio;
    }

    static bool holds_tones(const Audio& audio, std::size_t count) {
        for (std::size_t channel = 0; channel < count; ++channel)
            if (std::abs(likeness(audio.at(channel), tones(count)[channel], 1000).value) < 0.9)
                return false;
        return true;
    }

    /// Runs ffmpeg, which must succeed.
    void ffmpeg(const std::string& arguments) const {
        const Outcome outcome = sh("ffmpeg -v error -y " + arguments);
        ASSERT_EQ(outcome.status, 0) << outcome.errors;
    }

    std::string probe(const std::string& entries, const std::string& file) const {
        return sh("ffprobe -v error -of csv=p=0 -show_entries " + entries + " " + file).output;
    }

    Recording recording(const std::string& name) const { return read_audio(scratch / name); }

    Scratch scratch;
    Audio music = Band(1, 0.7).mix();
    std::string input = scratch.write("in.wav", music);
};

} // namespace encircle
