#include "witness/search/clause_checker.h"

#include <algorithm>
#include <utility>

namespace jsw::witness {

void ClauseChecker::assume_gate(Term gate, Signals inputs) {
  std::vector<Term> all(inputs.begin(), inputs.end());
  all.push_back(!gate);
  assume(all, 0);
  for (const Term input : inputs) assume(std::array{gate, !input}, 0);
}

bool ClauseChecker::derive(Signals clause, uint64_t roots) {
  make_room(clause);
  const bool had_conflict = has_conflict_;
  const size_t settled = trail_.size();
  queue_.assign(clause.begin(), clause.end());
  propagate();
  const bool follows = std::exchange(has_conflict_, had_conflict);
  for (; trail_.size() > settled; trail_.pop_back()) {
    holds_[trail_.back().bits()] = 0;
    for (const size_t other : occurrences_[trail_.back().bits()]) --clauses_[other].held;
  }
  add({{clause.begin(), clause.end()}, roots, true});
  return follows;
}

bool ClauseChecker::refutes(uint64_t roots) const {
  const auto is_used = [&](const Clause& clause) { return (clause.roots & ~roots) == 0; };
  if (std::ranges::all_of(clauses_, is_used)) return has_conflict_;
  ClauseChecker replay;
  for (const Clause& clause : clauses_) {
    if (!is_used(clause)) continue;
    if (!clause.is_derived) replay.assume(clause.signals, clause.roots);
    if (clause.is_derived && !replay.derive(clause.signals, clause.roots)) return false;
  }
  return replay.has_conflict_;
}

void ClauseChecker::add(Clause clause) {
  std::ranges::sort(clause.signals);
  clause.signals.erase(std::unique(clause.signals.begin(), clause.signals.end()),
                       clause.signals.end());
  make_room(clause.signals);
  for (const Term signal : clause.signals) {
    occurrences_[signal.bits()].push_back(clauses_.size());
    clause.held += holds_[signal.bits()];
  }
  inspect(clauses_.emplace_back(std::move(clause)));
  propagate();
}

void ClauseChecker::make_room(Signals signals) {
  for (const Term signal : signals) {
    if (signal.bits() >= holds_.size()) holds_.resize(4 * (size_t{signal.index()} + 1));
  }
  occurrences_.resize(holds_.size());
}

void ClauseChecker::inspect(const Clause& clause) {
  if (clause.held == clause.signals.size()) has_conflict_ = true;
  if (clause.held + 1 != clause.signals.size()) return;
  for (const Term signal : clause.signals) {
    if (holds_[signal.bits()] == 0) queue_.push_back(!signal);
  }
}

void ClauseChecker::propagate() {
  for (size_t at = 0; at < queue_.size() && !has_conflict_; ++at) {
    const Term signal = queue_[at];
    if (holds_[(!signal).bits()] != 0) has_conflict_ = true;
    if (has_conflict_ || std::exchange(holds_[signal.bits()], 1) != 0) continue;
    trail_.push_back(signal);
    for (const size_t clause : occurrences_[signal.bits()]) {
      ++clauses_[clause].held;
      inspect(clauses_[clause]);
    }
  }
  queue_.clear();
}

}  // namespace jsw::witness
