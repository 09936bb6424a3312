// A copy of the command that finds no module beside it is the one of a build without FFmpeg.
#include "cli/command.hpp"

namespace encircle {
namespace {

TEST_F(Command, WithoutFfmpegAFileIsReadWholeOrRefused) {
    scratch.write("song.wav",
                  followed_by(0.5 * Audio{tone(440, 0.1), tone(660, 0.1)} + slice(music, 0, 4800),
                              Audio(2, Signal(144000))));
    ffmpeg("-i in.wav f.flac f.mp3 f.m4a -c:a libvorbis f.ogg -c:a libvorbis g.ogg");
    ffmpeg("-i song.wav -q:a 0 -write_xing 0 vbr.mp3");
    sh("cat f.ogg g.ogg > chain.ogg; touch encircle-uninstalled; cp " ENCIRCLE_BUILD_DIR
       "/encircle .; ln -s " ENCIRCLE_BUILD_DIR "/conf .");
    for (const std::string name : {"f.flac", "f.mp3", "f.ogg"}) {
        EXPECT_EQ(sh("./encircle render " + name + " out.wav").errors, "");
        EXPECT_EQ(recording("out.wav").audio[0].size(), music[0].size()) << name;
    }
    EXPECT_TRUE(fails("./encircle render f.m4a out.wav", "built without FFmpeg"));
    EXPECT_TRUE(fails("./encircle render chain.ogg out.wav", "only its first 0.70 s"));
    EXPECT_TRUE(fails("cat chain.ogg | ./encircle render - out.wav", "only its first 0.70 s"));
    EXPECT_TRUE(fails("./encircle render vbr.mp3 out.wav", "without FFmpeg"));
}

TEST_F(Command, FfmpegIsNotLoadedUntilAFileNeedsIt) {
    const std::string loaded = sh("LD_DEBUG=libs encircle render in.wav out.flac").errors;
    EXPECT_TRUE(has(loaded, "libsndfile"));
    EXPECT_FALSE(has(loaded, "libav"));
}

} // namespace
} // namespace encircle
