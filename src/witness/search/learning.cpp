// Blame and backjumping. A conflict is resolved backwards along the reasons until one signal of the
// latest decision is left. That signal and the older ones are remembered as a clause.
#include "base/budget.h"
#include "base/invariant.h"
#include "witness/search/circuit.h"

namespace jsw::witness {

void Circuit::report_conflict(std::span<const Signal> signals) {
  JSW_ASSERT(std::ranges::all_of(signals, [&](Signal signal) { return holds(signal); }));
  if (kChecksInvariants) checker_->assume(signals, 0);
  has_conflict_ = true;
  conflict_.assign(signals.begin(), signals.end());
  conflict_roots_ = 0;
}

bool Circuit::learn() {
  uint32_t level = 0;
  for (const Signal signal : conflict_) {
    level = std::max(level, wire(signal).level);
    if (wire(signal).level == 0) conflict_roots_ |= wire(signal).roots;
  }
  JSW_ASSERT(level > 0 || checker_->refutes(conflict_roots_));
  if (level == 0) return false;
  backtrack(level);

  analyze_conflict();
  minimize_clause();
  JSW_ASSERT(checker_->derive(learned_, conflict_roots_));
  last_failed_.fill(levels_.back().disjunction);
  const Reason cause = wire(learned_[0]).reason;
  if (cause.kind == Reason::Kind::Gate) last_failed_[1] = cause.signal;
  has_conflict_ = false;
  add_clause();

  constexpr double kGrowth = 1.05;
  constexpr double kLargest = 1e100;
  bump_ *= kGrowth;
  if (bump_ > kLargest) {
    for (Wire& each : wires_) each.activity /= kLargest;
    bump_ /= kLargest;
  }
  return true;
}

// Leaves the clause in learned_: the one signal of the current level, then the rest, marked `seen`.
void Circuit::analyze_conflict() {
  learned_.assign(1, {});
  size_t unresolved = 0;
  const auto take = [&](Signal signal) {
    poll();
    Wire& own = wire(signal);
    if (own.level == 0) {
      conflict_roots_ |= own.roots;
    } else if (!std::exchange(own.seen, true)) {
      own.activity += bump_;
      if (own.level == levels_.size()) {
        ++unresolved;
      } else {
        learned_.push_back(signal);
      }
    }
  };
  std::ranges::for_each(conflict_, take);
  for (auto signal = trail_.rbegin();; ++signal) {
    if (!std::exchange(wire(*signal).seen, false)) continue;
    if (--unresolved == 0) {
      learned_[0] = *signal;
      return;
    }
    const uint64_t roots = explain(*signal, wire(*signal).reason, take);
    conflict_roots_ |= roots;
  }
}

// A signal that the others imply adds nothing to the clause.
void Circuit::minimize_clause() {
  conflict_.assign(learned_.begin() + 1, learned_.end());
  learned_.resize(1);
  for (const Signal signal : conflict_) {
    const Reason reason = wire(signal).reason;
    bool implied = reason.kind != Reason::Kind::Decision;
    uint64_t roots = 0;
    const uint64_t more = explain(signal, reason, [&](Signal cause) {
      if (wire(cause).level == 0) {
        roots |= wire(cause).roots;
      } else {
        implied = implied && wire(cause).seen;
      }
    });
    if (implied) {
      conflict_roots_ |= roots | more;
    } else {
      learned_.push_back(signal);
    }
  }
  for (const Signal signal : conflict_) wire(signal).seen = false;
}

// Jumps to the latest level that the clause mentions besides its first signal, and denies that one.
void Circuit::add_clause() {
  const auto clause = static_cast<uint32_t>(clauses_.size());
  uint32_t level = 0;
  if (learned_.size() > 1) {
    const auto level_of = [&](Signal signal) { return wire(signal).level; };
    std::iter_swap(learned_.begin() + 1,
                   std::ranges::max_element(learned_.begin() + 1, learned_.end(), {}, level_of));
    level = level_of(learned_[1]);
    watches_.resize(2 * wires_.size());
    watches_[learned_[0].bits()].push_back({clause, learned_[1]});
    watches_[learned_[1].bits()].push_back({clause, learned_[0]});
  }
  clauses_.push_back({static_cast<uint32_t>(clause_signals_.size()),
                      static_cast<uint32_t>(learned_.size()), conflict_roots_});
  clause_signals_.insert(clause_signals_.end(), learned_.begin(), learned_.end());
  backtrack(level);
  imply(!learned_[0], {Reason::Kind::Clause, {}, clause});
}

}  // namespace jsw::witness
