#include "window/wording.hpp"

#include <cmath>

namespace encircle {
namespace {

Glib::ustring looked_up(const std::map<std::string, const char*>& titles, const std::string& name) {
    const auto found = titles.find(name);
    return found != titles.end() ? translated(found->second) : Glib::ustring(name);
}

} // namespace

Glib::ustring translated(const std::string& phrase) {
    return phrase.empty() ? "" : gettext(phrase.c_str());
}

Glib::ustring as_sentence(std::string message) {
    for (const std::string_view place : {"encircle: ", "set: "})
        if (message.starts_with(place))
            message.erase(0, place.size());
    if (message.find(' ') < message.find_first_of("./:")) // It starts with a word, not a key.
        message[0] = g_ascii_toupper(message[0]);
    return Glib::ustring(message).make_valid();
}

Glib::ustring title_of(const Loudspeaker& speaker) {
    static const std::map<std::string, const char*> titles{
        {"FL", N_("Front Left")},     {"FR", N_("Front Right")},     {"FC", N_("Centre")},
        {"LFE", N_("Subwoofer")},     {"RL", N_("Rear Left")},       {"RR", N_("Rear Right")},
        {"SL", N_("Side Left")},      {"SR", N_("Side Right")},      {"RC", N_("Rear Centre")},
        {"MONO", N_("Mono")},         {"TFL", N_("Top Front Left")}, {"TFR", N_("Top Front Right")},
        {"TRL", N_("Top Rear Left")}, {"TRR", N_("Top Rear Right")}, {"TSL", N_("Top Side Left")},
        {"TSR", N_("Top Side Right")}};
    const Glib::ustring title = looked_up(titles, speaker.channel);
    // Translators: %1 is a loudspeaker, such as "Front Left".
    return speaker.is_virtual ? Glib::ustring::compose(_("Virtual %1"), title) : title;
}

Glib::ustring place_of(const Loudspeaker& speaker) {
    const double azimuth = std::remainder(speaker.azimuth, 360);
    Glib::ustring direction = Glib::ustring::compose(
        azimuth > 0 ? _("%1° to the left") : _("%1° to the right"), std::abs(azimuth));
    if (azimuth == 0)
        direction = _("Straight ahead");
    if (speaker.is_virtual)
        return direction;
    // Translators: %1 is a direction, such as "30° to the left".
    return Glib::ustring::compose(_("%1, %2 m away"), direction, speaker.distance);
}

Glib::ustring amount_of(double number, const Domain& domain) {
    using Glib::ustring;
    if (domain.unit.empty()) // xgettext:no-c-format
        return ustring::compose(_("%1%%"), std::lround(100 * number));
    if (domain.unit == "degrees")
        return ustring::compose("%1°", number);
    const char* sign = number < 0 ? "−" : number > 0 && domain.least < 0 ? "+" : "";
    return ustring::compose("%1%2 %3", sign, std::abs(number), domain.unit);
}

Glib::ustring section_title(const std::string& section) {
    static const std::map<std::string, const char*> titles{
        {"", N_("General")},
        {"match", N_("For an Exported Profile")},
        {"input", N_("Input")},
        {"upmix", N_("Upmixing")},
        {"kraft", N_("The Kraft Method")},
        {"bass", N_("Bass")},
        {"output", N_("Output")},
        {"headphones", N_("Virtual Loudspeakers")},
        {"crosstalk", N_("Crosstalk Cancellation")}};
    return looked_up(titles, section);
}

} // namespace encircle
