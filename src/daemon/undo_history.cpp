#include "daemon/undo_history.hpp"

#include "base/error.hpp"

namespace encircle {
namespace {

constexpr std::size_t most_undo_steps = 100;

bool changes_nothing(const UndoHistory::Step& step) {
    return step.from.saved.is_like(step.to.saved) && step.from.unsaved.is_like(step.to.unsaved);
}

} // namespace

void UndoHistory::record(Step step) {
    if (changes_nothing(step))
        return;
    undone_.clear();
    if (!step.name.empty() && !done_.empty() && done_.back().name == step.name) {
        step.from = std::move(done_.back().from);
        done_.pop_back();
    }
    if (!changes_nothing(step))
        done_.push_back(std::move(step));
    if (done_.size() > most_undo_steps)
        done_.erase(done_.begin());
}

UndoHistory::Step UndoHistory::take(Way way) {
    const bool back = way == Way::undo;
    if (!can(way))
        throw back ? Error("there is no change to undo on this device")
                   : Error("there is no change to redo on this device");
    std::vector<Step>& source = back ? done_ : undone_;
    const Step step = (back ? undone_ : done_).emplace_back(std::move(source.back()));
    source.pop_back();
    return back ? Step{step.to, step.from} : step;
}

} // namespace encircle
