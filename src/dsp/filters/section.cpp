#include "dsp/filters/section.hpp"

#include <algorithm>

namespace encircle {

double Section::warped(double rate) const {
    return std::tan(pi * std::min(hertz / rate, 0.49));
}

std::complex<double> Section::response(double at_hertz, double rate) const {
    const std::complex s(0.0, std::tan(pi * std::min(at_hertz / rate, 0.499999)) / warped(rate));
    return ((high * s + band) * s + low) / ((s + damping) * s + 1.0);
}

Section pass_section(Pass pass, double hertz, double q) {
    const double high = pass == Pass::high ? 1 : 0;
    return {hertz, 1 / q, high, 0, 1 - high};
}

Section all_pass_section(double hertz, double q) {
    return {hertz, 1 / q, 1, -1 / q, 1};
}

Section peak_section(double hertz, double decibels, double q) {
    const double half = gain_from_db(decibels / 2);
    return {hertz, 1 / (q * half), 1, half / q, 1};
}

Section shelf_section(Pass side, double hertz, double decibels, double q) {
    const double half = gain_from_db(decibels / 2);
    if (side == Pass::low)
        return {hertz / std::sqrt(half), 1 / q, 1, half / q, half * half};
    return {hertz * std::sqrt(half), 1 / q, half * half, half / q, 1};
}

Cascade butterworth(Pass pass, double hertz, int order) {
    Cascade cascade;
    for (int pole = 1; pole < order; pole += 2)
        cascade.push_back(pass_section(pass, hertz, 0.5 / std::cos(pi * pole / (2 * order))));
    return cascade;
}

Cascade linkwitz_riley(Pass pass, double hertz) {
    return {pass_section(pass, hertz), pass_section(pass, hertz)};
}

std::complex<double> response_of(const Cascade& cascade, double hertz, double rate) {
    std::complex<double> product = 1;
    for (const auto& section : cascade)
        product *= section.response(hertz, rate);
    return product;
}

} // namespace encircle
