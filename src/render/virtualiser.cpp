#include "render/virtualiser.hpp"

#include "base/text_file.hpp"
#include "render/parametric_eq.hpp"
#include "render/room.hpp"

namespace encircle {
namespace {

std::vector<TapsPair> all_responses(const VirtualDesign& design) {
    std::vector<TapsPair> all = design.responses;
    all.insert(all.end(), design.room.begin(), design.room.end());
    return all;
}

/// The seconds that a section takes to fall by 100 dB.
double ringing_of(const Section& section) {
    const double slower_pole = section.damping < 2 ? section.damping / 2 : 1 / section.damping;
    return std::log(1e5) / (2 * pi * section.hertz * slower_pole);
}

} // namespace

Virtualiser::Virtualiser(const VirtualPlan& plan, const VirtualDesign& design)
    : layout_(plan.layout), delay_(design.delay), room_(design.room.size(), max_block),
      output_(2, max_block), inputs_(layout_.size()),
      convolver_(all_responses(design), plan.setup.isa),
      pair_(plan.pair, {.mode = BassMode::off}, plan.setup) {
    const double rate = plan.setup.rate;
    inputs_.insert(inputs_.end(), room_.data(), room_.data() + room_.size());
    for (std::size_t index = 0; index < layout_.size() && !design.room.empty(); ++index) {
        const double azimuth = layout_[index].azimuth;
        room_sends_.emplace_back(Gains{room_send(azimuth, 0), room_send(azimuth, 1)},
                                 plan.setup.isa);
    }

    double ringing = 0;
    if (const std::string& file = plan.headphones.eq; !file.empty()) {
        ParametricEq eq = parse_parametric_eq(read_text_file(file), file);
        for (Cascade& cascade : eq) {
            std::erase_if(cascade,
                          [&](const Section& section) { return section.hertz >= 0.49 * rate; });
            for (const auto& section : cascade)
                ringing = std::max(ringing, std::min(ringing_of(section), max_response_seconds));
        }
        eq_.emplace(std::vector(eq.begin(), eq.end()), plan.setup);
    }
    std::size_t longest = 0;
    for (const auto* group : {&design.responses, &design.room})
        for (const auto& response : *group)
            longest = std::max(longest, response.size());
    tail_ = static_cast<double>(longest) / rate + ringing + pair_.tail();
}

Inputs Virtualiser::process(Outputs feeds, std::size_t frames) noexcept {
    room_.clear(frames);
    for (std::size_t feed = 0; feed < room_sends_.size(); ++feed)
        room_sends_[feed].add(feeds[feed], room_.data(), frames);
    std::copy_n(feeds, layout_.size(), inputs_.begin());
    convolver_.process(inputs_.data(), output_.data(), frames);
    if (eq_)
        eq_->process(output_.data(), output_.data(), frames);
    return pair_.process(output_.data(), frames);
}

} // namespace encircle
