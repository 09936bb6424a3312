#include "profile/settings.hpp"

#include "base/phrase.hpp"

#include <algorithm>

namespace encircle {
namespace {

using Kind = Domain::Kind;

Domain flag() {
    return {Kind::flag};
}

Domain text() {
    return {Kind::text};
}

Domain file() {
    return {Kind::file};
}

Domain number(double least, double most, const char* unit = "") {
    return {Kind::number, least, most, unit};
}

Domain or_auto(Domain domain) {
    domain.words = {"auto"};
    return domain;
}

/// The words are in the order of the enumeration.
Domain choice(std::vector<std::string> words) {
    return {Kind::choice, 0, 0, "", std::move(words)};
}

template <class T>
Value to_value(const T& field, const std::vector<std::string>& words) {
    if constexpr (std::is_enum_v<T>)
        return words.at(static_cast<std::size_t>(field));
    else if constexpr (std::is_same_v<T, std::optional<double>>)
        return field ? Value(*field) : Value(words.front());
    else
        return field;
}

template <class T>
void from_value(T& field, const Value& value, const std::vector<std::string>& words) {
    if constexpr (std::is_enum_v<T>)
        field =
            static_cast<T>(std::find(words.begin(), words.end(), to_text(value)) - words.begin());
    else if constexpr (std::is_same_v<T, std::optional<double>>)
        field = std::holds_alternative<double>(value) ? T(std::get<double>(value)) : T();
    else
        field = std::get<T>(value);
}

/// A row for the field that the chain of members `first`, `rest...` leads to.
template <class Owner, class Field, class... Members>
Setting<Owner> row(const char* key, const char* title, const Domain& domain, const char* help,
                   Field Owner::*first, Members... rest) {
    return {key,
            title,
            help,
            domain,
            [=, words = domain.words](const Owner& owner) {
                return to_value(((owner.*first).*....*rest), words);
            },
            [=, words = domain.words](Owner& owner, const Value& value) {
                from_value(((owner.*first).*....*rest), value, words);
            }};
}

using Table = std::vector<Setting<Profile>>;

Table general_rows() {
    return {
        row("description", N_("Description"), text(),
            N_("One line for listings. It is not inherited."), &Profile::description),
        row("bypass", N_("Bypass"), flag(),
            N_("Plays plain stereo at the same level and delay, for comparing."), &Profile::bypass),
        row("gain", N_("Gain"), number(-60, 12, "dB"), N_("Overall level, ahead of the limiter."),
            &Profile::gain),
    };
}

Table match_rows() {
    constexpr auto match = &Profile::match;
    using M = MatchRules;
    return {
        row("match.node", N_("Device Name"), text(),
            N_("Chooses this profile for devices of this name."), match, &M::node),
        row("match.port", N_("Port"), text(),
            N_("The same for the active port's name or type, such as hdmi."), match, &M::port),
        row("match.form_factor", N_("Form Factor"), text(),
            N_("The same for the form factor, or for the kinds headphones and laptop."), match,
            &M::form_factor),
        row("match.channels", N_("Channels"), text(),
            N_("The same for the number of channels, or their names."), match, &M::channels),
        row("match.product", N_("Computer"), text(),
            N_("The same for the computer's DMI product name."), match, &M::product),
    };
}

Table upmix_rows() {
    constexpr auto upmix = &Profile::upmix;
    using U = UpmixSettings;
    return {
        row("input.content", N_("Content"), choice({N_("stereo"), N_("binaural")}),
            N_("binaural takes two channels for ear signals."), &Profile::content),
        row("upmix.method", N_("Method"),
            choice({"covariance", "kraft", "filterbank", "passive", "lms", "nlms",
                    "correlation-lms", "adaptive-panning", "pca", "reverb", "none"}),
            N_("How stereo is upmixed."), upmix, &U::method),
        row("upmix.latency", N_("Latency"), choice({N_("low"), N_("balanced"), N_("quality")}),
            N_("Trades delay for separation in the methods that work on blocks."), upmix,
            &U::latency),
        row("upmix.width", N_("Width"), or_auto(number(0, 180, N_("degrees"))),
            N_("How far the front image spans to each side. auto is as far as the front pair."),
            upmix, &U::width),
        row("upmix.center", N_("Centre"), number(0, 1),
            N_("Use of the centre loudspeaker. 0 keeps a phantom centre."), upmix, &U::center),
        row("upmix.ambience", N_("Ambience"), number(-60, 12, "dB"),
            N_("Level of all ambience, in front and around."), upmix, &U::ambience),
        row("upmix.rear", N_("Surround"), number(-60, 12, "dB"),
            N_("Level of the ambience beside and behind."), upmix, &U::rear),
        row("upmix.height", N_("Height"), number(-60, 12, "dB"), N_("Level of the ambience above."),
            upmix, &U::height),
        row("upmix.dialogue", N_("Dialogue"), number(-20, 12, "dB"),
            N_("Level of centred direct sound, or of a real centre channel."), upmix, &U::dialogue),
        row("upmix.height_split", N_("Height Split"),
            choice({N_("adaptive"), N_("crossover"), N_("shelf")}),
            N_("Which band of the ambience goes above: that over a crossover which follows the "
               "spectrum, that over a fixed one, or what a 12 dB shelf at 7 kHz takes off. kraft "
               "always uses the shelf."),
            upmix, &U::height_split),
        row("upmix.height_crossover", N_("Height Crossover"), number(200, 12000, "Hz"),
            N_("The fixed crossover to the height layer, and where the adaptive one starts."),
            upmix, &U::height_crossover),
    };
}

Table kraft_rows() {
    constexpr auto upmix = &Profile::upmix;
    constexpr auto kraft = &UpmixSettings::kraft;
    using K = KraftSettings;
    return {
        row("kraft.ambient_phase", N_("Ambient Phase"), number(90, 180, N_("degrees")),
            N_("Phase between the left and the right ambience. 90 leaves them uncorrelated."),
            upmix, kraft, &K::ambient_phase),
        row("kraft.decorrelation", N_("Decorrelation"), number(0, 50),
            N_("Strength of the decorrelation filters."), upmix, kraft, &K::decorrelation),
        row("kraft.low", N_("Lowest Frequency"), number(0, 1000, "Hz"),
            N_("Below this, sound stays on the front pair."), upmix, kraft, &K::low),
        row("kraft.high", N_("Highest Frequency"), number(1000, 96000, "Hz"),
            N_("Above this, sound stays on the front pair."), upmix, kraft, &K::high),
        row("kraft.ambience_high", N_("Highest Ambience"), number(1000, 96000, "Hz"),
            N_("Above this, no ambience is taken out."), upmix, kraft, &K::ambience_high),
        row("kraft.center_low", N_("Lowest Centre"), number(0, 1000, "Hz"),
            N_("Below this, direct sound is kept off the centre loudspeaker."), upmix, kraft,
            &K::center_low),
    };
}

Table bass_rows() {
    constexpr auto bass = &Profile::bass;
    using B = BassSettings;
    return {
        row("bass.mode", N_("Bass Mode"), choice({N_("off"), N_("copy"), N_("redirect")}),
            N_("copy also plays stereo's bass on the subwoofer. redirect takes the bass off small "
               "loudspeakers."),
            bass, &B::mode),
        row("bass.crossover", N_("Crossover"), number(30, 300, "Hz"), N_("Where the bass ends."),
            bass, &B::crossover),
        row("bass.level", N_("Subwoofer"), number(-60, 12, "dB"), N_("Level of the subwoofers."),
            bass, &B::level),
        row("bass.lfe_boost", N_("LFE Boost"), number(0, 10, "dB"),
            N_("How much your equipment raises the LFE channel: 10 for a receiver, 0 if it plays "
               "all channels alike."),
            bass, &B::lfe_boost),
    };
}

Table output_rows() {
    constexpr auto headphones = &Profile::headphones;
    constexpr auto crosstalk = &Profile::crosstalk;
    using H = HeadphoneSettings;
    using C = CrosstalkSettings;
    return {
        row("output.mode", N_("Output Mode"),
            choice({N_("speakers"), N_("headphones"), N_("crosstalk"), N_("hrtf"), N_("hybrid")}),
            N_("speakers plays on the loudspeakers themselves. The others play virtual ones on FL "
               "and "
               "FR: for headphones, a close pair, and two ways for a wide pair."),
            &Profile::output, &OutputSettings::mode),
        row("output.fill", N_("Fill Other Channels"), flag(),
            N_("A device's other left and right channels get a copy of FL and FR, as a laptop's "
               "woofers need."),
            &Profile::output, &OutputSettings::fill),
        row("headphones.hrtf", N_("Head"), file(),
            N_("A SOFA file or a HeSuVi WAV. Empty is the MIT KEMAR."), headphones, &H::hrtf),
        row("headphones.equalize", N_("Equalise the Head"), flag(),
            N_("Takes the head's common colouring out."), headphones, &H::equalize),
        row("headphones.room", N_("Room"), or_auto(number(0, 1)),
            N_("Level of a small room; 0 is anechoic. auto is 0.3, or 0 for a head that was "
               "measured "
               "in a room."),
            headphones, &H::room),
        row("headphones.eq", N_("Equaliser"), file(),
            N_("A ParametricEQ.txt of AutoEq or Equalizer APO."), headphones, &H::eq),
        row("crosstalk.design", N_("Design"), choice({N_("difference"), N_("inverse")}),
            N_("difference leaves the centre uncoloured. inverse is the full regularised inverse."),
            crosstalk, &C::design),
        row("crosstalk.spacing", N_("Spacing"), or_auto(number(0.03, 5, "m")),
            N_("Between the two loudspeakers. auto takes their azimuths."), crosstalk, &C::spacing),
        row("crosstalk.max_boost", N_("Greatest Boost"), number(0, 24, "dB"),
            N_("The most gain that cancelling may ask for."), crosstalk, &C::max_boost),
        row("crosstalk.low", N_("Lower Limit"), number(100, 1500, "Hz"),
            N_("Cancelling fades out below this."), crosstalk, &C::low),
        row("crosstalk.high", N_("Upper Limit"), number(3000, 16000, "Hz"),
            N_("Cancelling fades out above this."), crosstalk, &C::high),
    };
}

} // namespace

const std::vector<Setting<Profile>>& profile_settings() {
    static const Table table = [] {
        Table all;
        for (const auto& rows :
             {general_rows(), match_rows(), upmix_rows(), kraft_rows(), bass_rows(), output_rows()})
            all.insert(all.end(), rows.begin(), rows.end());
        return all;
    }();
    return table;
}

const std::vector<Setting<Speaker>>& speaker_settings() {
    static const std::vector table{
        row("azimuth", N_("Angle"), number(-360, 360, N_("degrees")),
            N_("Angle from straight ahead, positive to the left."), &Speaker::azimuth),
        row("elevation", N_("Elevation"), number(-90, 90, N_("degrees")),
            N_("Angle above ear level."), &Speaker::elevation),
        row("distance", N_("Distance"), number(0.1, 30, "m"),
            N_("From the listener. Nearer loudspeakers are delayed and turned down."),
            &Speaker::distance),
        row("gain", N_("Trim"), number(-60, 12, "dB"), N_("Level trim."), &Speaker::gain),
        row("small", N_("Small"), flag(), N_("Whether redirecting takes its bass away."),
            &Speaker::small),
        row("enabled", N_("In Use"), flag(), N_("false leaves an inherited loudspeaker out."),
            &Speaker::enabled),
    };
    return table;
}

std::string speaker_key(Channel channel, const std::string& key) {
    return "speakers." + name_of(channel) + "." + key;
}

std::vector<std::filesystem::path> files_used_by(const Profile& profile) {
    std::vector<std::filesystem::path> files;
    for (const auto& setting : profile_settings())
        if (setting.domain.kind == Kind::file && !to_text(setting.get(profile)).empty())
            files.emplace_back(to_text(setting.get(profile)));
    return files;
}

std::vector<std::pair<std::string, Value>> values_of(const Profile& profile) {
    std::vector<std::pair<std::string, Value>> values;
    for (const auto& setting : profile_settings())
        values.emplace_back(setting.key, setting.get(profile));
    for (const auto& speaker : profile.speakers)
        for (const auto& setting : speaker_settings())
            values.emplace_back(speaker_key(speaker.channel, setting.key), setting.get(speaker));
    return values;
}

} // namespace encircle
