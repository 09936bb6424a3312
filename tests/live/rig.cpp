#include "live/rig.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "hrtf/response_file.hpp"
#include "protocol/socket.hpp"

#include <set>

namespace encircle {

void await(const std::string& what, const std::function<bool()>& holds, double seconds) {
    if (!eventually(holds, seconds))
        throw Error("waited in vain for {}", what);
}

Audio from_first_sound(const Audio& audio) {
    std::size_t first = audio[0].size();
    for (const auto& channel : audio)
        first = std::min(first, static_cast<std::size_t>(
                                    std::find_if(channel.begin(), channel.end(),
                                                 [](float x) { return std::abs(x) > 1e-4F; }) -
                                    channel.begin()));
    return slice(audio, first, audio[0].size());
}

Audio engine_output(const Profile& profile, const Audio& input) {
    Engine engine(profile, {customary_channels(input.size())}, {});
    return from_first_sound(run(engine, slice(input, 0, input[0].size() + 4800)));
}

const Audio& centred_tone() {
    static const Audio audio = panned(tone(375, 0.128), 0);
    return audio;
}

OnEitherServer::OnEitherServer() {
    if (GetParam() == "PulseAudio") {
        start_pulseaudio();
        return;
    }
    start_pipewire();
    start_wireplumber();
    start_pipewire_pulse();
}

Rig::Rig() {
    for (const auto& line : split(
             shell(ENCIRCLE_SOURCE_DIR "/tools/lib/stand-in-server " + scratch / "").output, "\n"))
        environment[line.substr(0, line.find('='))] = line.substr(line.find('=') + 1);
}

void Rig::TearDown() {
    if (daemon && daemon->running()) {
        EXPECT_EQ(daemon->stop(), 0);
    }
    for (const auto* process : {&daemon, &pipewire, &wireplumber, &pulse})
        if (*process && HasFailure())
            std::cerr << (*process)->errors();
    EXPECT_TRUE(!pipewire || pipewire->running());
}

std::unique_ptr<Process> Rig::spawn(const std::string& command) const {
    return std::make_unique<Process>("exec " + command, environment);
}

void Rig::start_pipewire() {
    pipewire = spawn("pipewire");
    await("PipeWire", [&] { return has(sh("pw-cli ls Node").output, "dev20"); });
}

bool has_wireplumber_0_5() {
    return !std::filesystem::exists("/usr/share/wireplumber/main.lua.d");
}

void Rig::install_hook() {
    hooked = true;
    environment["XDG_CONFIG_DIRS"] = scratch / "xdg";
    environment["XDG_DATA_DIRS"] = scratch / "share" + ":/usr/share";
    const std::string source = ENCIRCLE_SOURCE_DIR "/conf/wireplumber/";
    scratch.write("share/wireplumber/scripts/encircle.lua", contents_of(source + "encircle.lua"));
    scratch.write("xdg/wireplumber/wireplumber.conf.d/90-encircle.conf",
                  contents_of(source + "90-encircle.conf"));
}

void Rig::start_wireplumber() {
    if (hooked && !environment.contains("XDG_DATA_DIRS"))
        install_hook();
    wireplumber = spawn("wireplumber");
    await("WirePlumber", [&] {
        return !default_sink().empty() && has(sh("pw-link -o").output, "dev20:monitor_FR");
    });
}

void Rig::start_pipewire_pulse() {
    pulse = spawn("pipewire-pulse");
    await("pipewire-pulse", [&] { return sh("pactl info").status == 0; });
}

void Rig::start_pulseaudio() {
    const std::string script = scratch.write(
        "server.pa",
        "load-module module-device-restore\n"
        "load-module module-stream-restore\n"
        "load-module module-native-protocol-unix\n"
        "load-module module-suspend-on-idle timeout=1\n"
        "load-module module-null-sink sink_name=dev51 format=float32le rate=48000 channels=6 "
        "channel_map=front-left,front-right,rear-left,rear-right,front-center,lfe\n"
        "load-module module-null-sink sink_name=dev20 format=float32le rate=48000\n"
        "load-module module-null-source source_name=microphone\n"
        "load-module module-default-device-restore\n"
        "load-module module-always-sink\n"
        "load-module module-intended-roles\n"
        "load-module module-filter-heuristics\n"
        "load-module module-filter-apply\n"
        "set-default-sink dev51\n");
    pulse = spawn("pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no "
                  "--log-target=stderr -F " +
                  script);
    await("PulseAudio", [&] { return has(sh("pactl list short sinks").output, "dev20"); });
}

void Rig::start_daemon(const std::string& arguments) {
    daemon = spawn("encircle run " + arguments);
    std::string device;
    await("the daemon", [&] {
        const auto target = status()["target"];
        device = target.is_string() ? target.get<std::string>() : "";
        return !device.empty();
    });
    await_route(device);
}

void Rig::await_route(const std::string& device) {
    await("the way to " + device, [&] {
        return status()["target"] == device &&
               (!pipewire || has(sh("pw-link -o").output, "encircle.surround.output:"));
    });
}

nlohmann::json Rig::status() const {
    const Outcome outcome = sh("encircle status --json");
    return outcome.status == 0 ? nlohmann::json::parse(outcome.output) : nlohmann::json();
}

nlohmann::json Rig::stream_status(const std::string& application) const {
    auto all = status();
    for (const auto& stream : all["streams"])
        if (stream["application"] == application)
            return stream;
    return nullptr;
}

std::string Rig::sink_of(const std::string& application) const {
    const auto list = [this](const char* kind) {
        return nlohmann::json::parse(sh(fmt::format("pactl -f json list {}", kind)).output, nullptr,
                                     false);
    };
    for (auto& input : list("sink-inputs"))
        if (input.is_object() && input["properties"]["application.name"] == application)
            for (auto& sink : list("short sinks"))
                if (sink.is_object() && sink["index"] == input["sink"])
                    return sink["name"];
    return "";
}

void Rig::await_sink(const std::string& application, const std::string& sink) const {
    const auto is_there = [&] {
        const std::string found = sink_of(application); // PulseAudio has several for surround.
        return found == sink || (sink != "encircle" && found.starts_with(sink + "."));
    };
    if (!eventually(is_there))
        throw Error("waited in vain for {} on {}: {}\n{}", application, sink,
                    stream_status(application).dump(),
                    pipewire ? sh("pw-link -l; pw-metadata").output : "");
}

void Rig::move_by_hand(const std::string& application, const std::string& sink) const {
    // pipewire-pulse now and then loses a move, also without us.
    await("the move to " + sink, [&] {
        for (auto& input : nlohmann::json::parse(sh("pactl -f json list sink-inputs").output))
            if (input["properties"]["application.name"] == application)
                sh(fmt::format("pactl move-sink-input {} {}", input["index"].dump(), sink));
        return eventually([&] { return sink_of(application) == sink; }, 3);
    });
}

// Events come in order. So once a new stream has been dealt with, so has all before it.
void Rig::let_daemon_act() {
    const std::string name = fmt::format("marker{}", ++files_);
    const auto marker =
        spawn(pipewire ? fmt::format("pw-play --target dev714 -P application.name={} {}", name,
                                     write_loop({Signal(48000)}))
                       : fmt::format("pacat -d dev20 --latency-msec=50 --client-name={} /dev/zero",
                                     name));
    await("the daemon to see " + name, [&] {
        auto sink = stream_status(name)["sink"];
        return sink.is_string() && !sink.get<std::string>().empty();
    });
    marker->stop(SIGKILL);
    await("the daemon to lose " + name, [&] { return stream_status(name).is_null(); });
}

nlohmann::json Rig::meters() const {
    setenv("XDG_RUNTIME_DIR", environment.at("XDG_RUNTIME_DIR").c_str(), 1);
    return ControlClient().ask({{"command", "meters"}});
}

void Rig::expect_true_meters() {
    const Audio sound = panned(tone(375, 0.128), 20);
    auto player =
        keep_playing(sound, pipewire ? "--target encircle" : "-d encircle --latency-msec=100");

    nlohmann::json reading;
    await("the level", [&] { // The first recording may hold the start of the sound.
        const Audio heard = listen("dev51", five_one, 0.256);
        const double front_left_db = db(energy_of(heard[0]) / static_cast<double>(heard[0].size()));
        reading = meters();
        return std::abs(reading["levels"].value("FL", 0.0) - front_left_db) < 0.2;
    });
    const std::vector<double> direct = reading["direct"];
    EXPECT_EQ(5 * (std::ranges::max_element(direct) - direct.begin()), 20);
    player.reset();
    await("silence", [&] { return meters()["levels"].empty(); });
}

std::string Rig::peers_of(const std::string& node) const {
    std::set<std::string> peers;
    bool is_ours = false;
    for (const auto& line : split(sh("pw-link -l").output, "\n")) {
        if (!line.starts_with(' '))
            is_ours = line.starts_with(node + ":");
        else if (const auto words = split(line, " :"); is_ours && words.at(0) == "|->")
            peers.insert(words.at(1));
    }
    return join({peers.begin(), peers.end()}, " ");
}

std::string Rig::default_sink() const {
    if (!pipewire)
        return std::string(trimmed(sh("pactl get-default-sink").output));
    const auto parts = split(sh("pw-metadata 0 default.audio.sink").output, "\"");
    const auto key = std::find(parts.begin(), parts.end(), "name");
    return parts.end() - key > 2 ? key[2] : "";
}

void Rig::choose_default(const std::string& sink) const {
    sh(pipewire
           ? fmt::format(
                 R"(pw-metadata 0 default.configured.audio.sink '{{"name":"{}"}}' Spa:String:JSON)",
                 sink)
           : "pactl set-default-sink " + sink);
}

void Rig::plug(const std::string& name, const std::string& positions,
               const std::string& properties) const {
    if (!pipewire) {
        std::vector<std::string> names;
        for (const Channel channel : parse_channels(positions))
            names.push_back(long_name_of(channel));
        sh(fmt::format(
            "pactl load-module module-null-sink sink_name={} rate=48000 channels={} channel_map={} "
            "\"sink_properties='{}'\"",
            name, names.size(), join(names, ","), properties));
        return;
    }
    sh(fmt::format(
        "pw-cli create-node adapter '{{ factory.name=support.null-audio-sink node.name={} "
        "media.class=Audio/Sink object.linger=true monitor.channel-volumes=true "
        "audio.position=[{}] {} }}'",
        name, positions, properties));
    await(name, [&] { return has(sh("pw-link -o").output, name + ":monitor_"); });
}

std::string Rig::write_loop(const Audio& loop) {
    Audio endless = loop;
    while (endless[0].size() < std::max<std::size_t>(40, 80 / loop.size()) * 48000)
        endless = followed_by(endless, endless);
    return scratch.write(fmt::format("loop{}.wav", ++files_), endless);
}

std::unique_ptr<Process> Rig::keep_playing_as(const std::string& application, const Audio& loop,
                                              const std::string& options) {
    auto player = spawn(fmt::format("paplay --client-name={} --latency-msec=300 {} {}", application,
                                    options, write_loop(loop)));
    await(application, [&] { return !sink_of(application).empty(); });
    return player;
}

double Rig::level_on(const std::string& device, const std::string& channels, const Audio& sound) {
    return level_db(listen(device, channels, static_cast<double>(sound[0].size()) / test_rate),
                    sound);
}

void Rig::await_level(const std::string& device, const std::string& channels, const Audio& sound,
                      double decibels) {
    double level = 0;
    EXPECT_TRUE(eventually([&] {
        level = level_on(device, channels, sound);
        return decibels <= -100 ? level < -100 : std::abs(level - decibels) < 0.2;
    })) << channels
        << " of " << device << " is at " << level << " dB, not " << decibels;
}

std::unique_ptr<Process> Rig::keep_playing(const Audio& loop, const std::string& options) {
    const std::string file = write_loop(loop);
    auto player = spawn(fmt::format("{} {} {}", pipewire ? "pw-play" : "paplay", options, file));
    await("the player", [&] {
        return !pipewire ? has(sh("pactl list sink-inputs").output, "paplay")
                         : !peers_of("pw-play").empty();
    });
    return player;
}

Audio Rig::record(const std::string& device, const std::string& channels,
                  const std::function<void()>& action) {
    const std::string file = scratch / fmt::format("recording{}.wav", ++files_);
    const Channels wanted = parse_channels(channels);
    std::vector<std::string> long_names;
    for (const Channel channel : wanted)
        long_names.push_back(long_name_of(channel));
    // Without the last comma, pw-record 1.4 miscounts an odd number of channels.
    const auto recorder = spawn(
        pipewire ? fmt::format("pw-record --target {} -P '{{ stream.capture.sink=true "
                               "stream.dont-remix=true }}' "
                               "--format f32 --rate 48000 --channels {} --channel-map {}, {}",
                               links_its_recorders ? "0" : device, wanted.size(), channels, file)
                 : fmt::format("parecord -d {}.monitor --no-remix --latency-msec=200 "
                               "--format=float32le --rate=48000 --channels={} "
                               "--channel-map={} --file-format=wav {}",
                               device, wanted.size(), join(long_names, ","), file));
    for (const Channel channel : links_its_recorders ? wanted : Channels{})
        await("the recorder's link", [&] {
            return sh(fmt::format("pw-link {0}:monitor_{1} pw-record:input_{1}", device,
                                  name_of(channel)))
                       .status == 0;
        });
    const auto grow = [&](std::size_t frames) {
        std::error_code missing;
        const auto size = [&] {
            return std::filesystem::exists(file) ? std::filesystem::file_size(file, missing) : 0;
        };
        const auto target = size() + frames * wanted.size() * sizeof(float);
        await("the recording of " + device, [&] { return size() >= target; });
    };
    grow(2048);
    action();
    grow(12000);
    recorder->stop(SIGINT);
    constexpr double longest_seconds = 600;
    return read_response_file(file, longest_seconds).value().channels; // It needs no channel mask.
}

Audio Rig::listen(const std::string& device, const std::string& channels, double seconds) {
    const Audio audio = record(device, channels, [&] { pause_for(std::max(0.0, seconds - 0.15)); });
    return slice(audio, audio[0].size() - frames_in(seconds, test_rate), audio[0].size());
}

Audio Rig::listen_to_sound(const std::string& device, const std::string& channels, double seconds) {
    await("sound on " + device, [&] { return peak_of(listen(device, channels, 0.05)) > 0; });
    return listen(device, channels, seconds);
}

double Rig::playback_error_db(const std::string& player, const Audio& input, const Audio& wanted) {
    // Some clients drop the last part of a buffer, so the file ends in silence.
    const std::string file = scratch.write("input.wav", slice(input, 0, input[0].size() + 8192));
    const Audio got = from_first_sound(record("dev51", five_one, [&] {
        const auto played = sh(player + " " + file);
        EXPECT_EQ(played.status, 0) << played.errors;
    }));
    if (daemon)
        await("the engine to sleep", [&] { return status()["state"] == "idle"; });
    return error_db(slice(got, 0, wanted[0].size()), wanted);
}

} // namespace encircle
