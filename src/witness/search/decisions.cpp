// What the circuit tries next, when it starts again, and which learned clauses it keeps.
#include <bit>

#include "base/invariant.h"
#include "witness/search/circuit.h"

namespace jsw::witness {
namespace {

constexpr uint64_t kConflictsInARestart = 512;
constexpr size_t kFewestDeleted = 1000;
constexpr size_t kClausesGained = 50;

// 1 1 2 1 1 2 4 1 1 2 …, from an index of 1.
uint64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

}  // namespace

// Arms that promise a small witness come first. Each disjunction goes on from the arm that it last
// tried, so a wide one is not read from its start again after every failure.
void Circuit::branch(Signal disjunction) {
  JSW_ASSERT(is_pending(disjunction) && live_arms(disjunction) > 1);
  Wire& own = wire(disjunction);
  const auto arms = std::span(inputs_).subspan(own.first_input, own.input_count);
  if (!std::exchange(own.inputs_ordered, true)) {
    poll(std::ssize(arms));
    std::ranges::sort(arms, {}, [&](Signal input) {
      return std::pair(terms_->weight(formula(!input)), formula(input));
    });
  }
  while (is_assigned(arms[own.next_arm])) own.next_arm = (own.next_arm + 1) % own.input_count;
  decide(!arms[own.next_arm], disjunction);
}

bool Circuit::branch_on_activity() {
  while (!queue_.empty()) {
    poll();
    const Signal node = Signal::of_node(queue_.pop());
    if (is_assigned(node)) continue;
    decide(node.negated_if(wire(node).was_false), node);
    return true;
  }
  return false;
}

void Circuit::decide(Signal signal, Signal disjunction) {
  JSW_ASSERT(!has_conflict_ && propagated_ == trail_.size());
  levels_.push_back({trail_.size(), disjunctions_.size(), disjunction});
  imply(signal, {});
}

void Circuit::restart_if_due() {
  const bool has_too_many = deletable_ >= kFewestDeleted + kClausesGained * deletions_;
  const bool has_run_long =
      is_propositional() &&
      conflicts_ >= restarted_at_ + kConflictsInARestart * luby(restarts_ + 1);
  if (!has_too_many && !has_run_long) return;
  backtrack(0);
  if (has_too_many) delete_clauses();
  if (!has_run_long) return;
  ++restarts_;
  restarted_at_ = conflicts_;
}

// Deletes half of the learned clauses: those that conflicts have used least. At level 0 no clause
// is a reason that will be asked for, so the rest can move.
void Circuit::delete_clauses() {
  ++deletions_;
  poll(std::ssize(clause_signals_));
  std::vector<uint32_t> order;
  for (uint32_t clause = 0; clause < clauses_.size(); ++clause) {
    if (clauses_[clause].is_deletable) order.push_back(clause);
  }
  std::ranges::sort(order, {}, [&](uint32_t at) { return std::pair(clauses_[at].activity, at); });
  for (const uint32_t clause : std::span(order).first(order.size() / 2)) clauses_[clause].size = 0;
  std::erase_if(clauses_, [](const Clause& clause) { return clause.size < 2; });
  deletable_ = (order.size() + 1) / 2;

  for (std::vector<Watch>& watches : watches_) watches.clear();
  uint32_t end = 0;
  for (uint32_t at = 0; at < clauses_.size(); ++at) {
    const auto signals = signals_of(at);
    if (clauses_[at].first != end) std::ranges::copy(signals, clause_signals_.begin() + end);
    clauses_[at].first = end;
    clauses_[at].activity /= 2;
    end += clauses_[at].size;
    watch(at);
  }
  clause_signals_.resize(end);
}

}  // namespace jsw::witness
