// Blame and backjumping. A conflict is resolved backwards along the reasons until one signal of the
// latest decision is left. That signal and the older ones are remembered as a clause.
#include "base/budget.h"
#include "base/invariant.h"
#include "witness/search/circuit.h"

namespace jsw::witness {
namespace {

constexpr size_t kLongestKept = 3;  // a clause this short is never deleted
constexpr uint32_t kUse = 16;       // what one use adds to a clause's activity

uint64_t level_bit(uint32_t level) { return uint64_t{1} << level % 64; }

}  // namespace

void Circuit::report_conflict(std::span<const Signal> signals) {
  JSW_ASSERT(std::ranges::all_of(signals, [&](Signal signal) { return holds(signal); }));
  if (kChecksInvariants) checker_->assume(signals, 0);
  has_conflict_ = true;
  conflict_.assign(signals.begin(), signals.end());
  reported_ = conflict_;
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

  queue_.resize(wires_.size());
  analyze_conflict();
  minimize_clause();
  JSW_ASSERT(checker_->derive(learned_, conflict_roots_));
  last_failed_.fill(levels_.back().disjunction);
  const Reason cause = wire(learned_[0]).reason;
  if (cause.kind == Reason::Kind::Gate) last_failed_[1] = cause.signal;
  has_conflict_ = false;

  ++conflicts_;
  queue_.decay();
  const bool is_typical = reported_.empty() && learned_.size() > kLongestKept;
  propositional_share_ += ((is_typical ? 1 : 0) - propositional_share_) / kFewConflicts;
  // In a long search a generator's short conflict comes back in many guises, unless it is kept.
  if (conflicts_ > kFewConflicts && reported_.size() > 1 && reported_.size() <= 2 * kLongestKept) {
    std::ranges::sort(reported_);
    reported_.erase(std::unique(reported_.begin(), reported_.end()), reported_.end());
    if (!std::ranges::is_permutation(reported_, learned_)) add_clause(reported_, 0, false);
  }
  reported_.clear();

  // Jumps to the latest level that the clause mentions besides its first signal, and denies that.
  const uint32_t clause = add_clause(learned_, conflict_roots_, learned_.size() > kLongestKept);
  backtrack(learned_.size() > 1 ? wire(learned_[1]).level : 0);
  imply(!learned_[0], {Reason::Kind::Clause, {}, clause});
  return true;
}

// Leaves the clause in learned_: the one signal of the current level, then the rest, marked.
void Circuit::analyze_conflict() {
  learned_.assign(1, {});
  size_t unresolved = 0;
  const auto take = [&](Signal signal) {
    poll();
    Wire& own = wire(signal);
    if (own.level == 0) {
      conflict_roots_ |= own.roots;
    } else if (std::exchange(own.mark, Mark::InClause) == Mark::None) {
      queue_.bump(signal.index());
      if (own.level == levels_.size()) {
        ++unresolved;
      } else {
        learned_.push_back(signal);
      }
    }
  };
  std::ranges::for_each(conflict_, take);
  for (auto signal = trail_.rbegin();; ++signal) {
    if (std::exchange(wire(*signal).mark, Mark::None) == Mark::None) continue;
    if (--unresolved == 0) {
      learned_[0] = *signal;
      return;
    }
    const Reason reason = wire(*signal).reason;
    if (reason.kind == Reason::Kind::Clause) clauses_[reason.clause].activity += kUse;
    const uint64_t roots = explain(*signal, reason, take);
    conflict_roots_ |= roots;
  }
}

// A signal that the others imply adds nothing to the clause (recursively, as in MiniSat).
void Circuit::minimize_clause() {
  marked_.assign(learned_.begin() + 1, learned_.end());
  learned_levels_ = 0;
  for (const Signal signal : marked_) learned_levels_ |= level_bit(wire(signal).level);
  learned_.erase(std::remove_if(learned_.begin() + 1, learned_.end(),
                                [&](Signal signal) { return is_implied(signal, 0); }),
                 learned_.end());
  for (const Signal signal : marked_) wire(signal).mark = Mark::None;
}

bool Circuit::is_implied(Signal signal, int depth) {
  constexpr int kDeepest = 32;
  const Wire& own = wire(signal);
  if (own.reason.kind == Reason::Kind::Decision || depth > kDeepest ||
      (learned_levels_ & level_bit(own.level)) == 0) {
    return false;
  }
  poll();
  bool implied = true;
  uint64_t roots = 0;
  const uint64_t more = explain(signal, own.reason, [&](Signal cause) {
    if (!implied) return;
    Wire& other = wire(cause);
    if (other.level == 0) {
      roots |= other.roots;
      return;
    }
    if (other.mark == Mark::None) {
      other.mark = is_implied(cause, depth + 1) ? Mark::Implied : Mark::NotImplied;
      marked_.push_back(cause);
    }
    implied = other.mark != Mark::NotImplied;
  });
  if (implied) conflict_roots_ |= roots | more;
  return implied;
}

// The signals all hold. The two of the latest levels go first, since they are the first to be
// undone.
uint32_t Circuit::add_clause(std::vector<Signal>& signals, uint64_t roots, bool is_deletable) {
  const auto level_of = [&](Signal signal) { return wire(signal).level; };
  for (auto at = signals.begin(); at != signals.end() && at - signals.begin() < 2; ++at) {
    std::iter_swap(at, std::ranges::max_element(at, signals.end(), {}, level_of));
  }
  const auto clause = static_cast<uint32_t>(clauses_.size());
  clauses_.push_back({static_cast<uint32_t>(clause_signals_.size()),
                      static_cast<uint32_t>(signals.size()), roots, kUse, is_deletable});
  clause_signals_.insert(clause_signals_.end(), signals.begin(), signals.end());
  deletable_ += is_deletable ? 1 : 0;
  if (signals.size() > 1) watch(clause);
  return clause;
}

void Circuit::watch(uint32_t clause) {
  const auto signals = signals_of(clause);
  watches_.resize(2 * wires_.size());
  watches_[signals[0].bits()].push_back({clause, signals[1]});
  watches_[signals[1].bits()].push_back({clause, signals[0]});
}

}  // namespace jsw::witness
