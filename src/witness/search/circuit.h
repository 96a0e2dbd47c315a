// The boolean skeleton of a goal's formulas for one type: and-gates over atoms, with a partial
// assignment. It propagates, and from a conflict learns which decisions were to blame and jumps
// back to them (conflict-driven clause learning, with first-UIP clauses as in GRASP and Chaff).
//
// A gate that is true passes that to all its inputs. A gate that is false is a disjunction, and is
// *pending* until one of its inputs is false.
#pragma once

#include <tsl/robin_map.h>

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "algebra/terms.h"
#include "base/shortcuts.h"
#include "witness/search/activity_queue.h"
#include "witness/search/clause_checker.h"
#include "witness/witness.h"

namespace jsw::witness {

// A gate or an atom of the circuit, with a sign. It has the shape of a term, but its own numbering.
using Signal = Term;

// What the circuits of one solver share while they are built.
class Loader {
 public:
  explicit Loader(algebra::Terms& terms) : terms_(terms) {}

 private:
  friend class Circuit;
  struct Loaded {
    uint64_t circuit = 0;
    Signal signal;
  };

  algebra::Terms& terms_;
  uint64_t circuits_ = 0;
  std::vector<Loaded> loaded_;                             // by node
  tsl::robin_map<uint64_t, Formula, MixHash> expansions_;  // of OneOf nodes
};

class Circuit {
 public:
  // Which roots a fact follows from is kept as a set of this many bits.
  static constexpr size_t kRootBits = 64;
  static size_t root_bit(size_t root, size_t roots) {
    return roots <= kRootBits ? root : root * kRootBits / roots;
  }

  // Starts afresh, with each root asserted.
  void load(Loader& loader, std::span<const Formula> roots);

  // False on a conflict.
  bool propagate();
  // Reports that these signals, which all hold, cannot hold together.
  void report_conflict(std::span<const Signal> signals);
  // Learns from the conflict and jumps back. False if the roots alone are to blame.
  bool learn();
  uint64_t blamed_roots() const { return conflict_roots_; }
  // The disjunctions whose decided arm and whose forced arm the last conflict ruled out.
  const std::array<Signal, 2>& last_failed() const { return last_failed_; }

  // Chooses the next arm of a pending disjunction.
  void branch(Signal disjunction);
  // Gives the most active node the value that it last had. False if all active ones are assigned.
  bool branch_on_activity();
  // Whether recent conflicts look like those of a hard SAT problem: many, long, and not reported.
  bool is_propositional() const { return conflicts_ > kFewConflicts && propositional_share_ > 0.5; }
  // Call with everything propagated. It may undo all decisions, and delete learned clauses.
  void restart_if_due();

  size_t size() const { return wires_.size(); }
  std::span<const Signal> trail() const { return trail_; }
  // How many signals at the start of the trail are the same as at the last call.
  size_t take_unchanged() { return std::exchange(unchanged_, trail_.size()); }
  // Every pending disjunction and some former ones. One is repeated each time it loses an arm.
  std::span<const Signal> disjunctions() const { return disjunctions_; }

  Formula formula(Signal signal) const { return wire(signal).formula.negated_if(signal.negated()); }
  bool is_gate(Signal signal) const { return wire(signal).is_gate; }
  std::span<const Signal> inputs(Signal gate) const {
    return std::span(inputs_).subspan(wire(gate).first_input, wire(gate).input_count);
  }
  bool holds(Signal signal) const { return holds_[signal.bits()] != 0; }
  bool is_assigned(Signal signal) const { return holds(signal) || holds(!signal); }
  bool is_pending(Signal gate) const {
    return holds(!gate.positive()) && is_gate(gate) && wire(gate).false_inputs == 0;
  }
  size_t live_arms(Signal gate) const { return wire(gate).input_count - wire(gate).true_inputs; }
  // False only if the roots have the signal with the other sign alone, so it never helps to meet
  // them. Learning makes such signals hold, so none is looked for before some conflicts.
  bool is_relevant(Signal signal) {
    constexpr uint64_t kConflictsBeforeRelevance = 8;
    if (conflicts_ < kConflictsBeforeRelevance && may_use("conflicts before relevance"))
      return true;
    if (relevant_.empty()) mark_relevant();
    return relevant_[signal.bits()];
  }
  // How much it has taken part in recent conflicts.
  double activity(Signal signal) const { return queue_.activity(signal.index()); }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  static constexpr uint64_t kFewConflicts = 64;

  struct Reason {
    enum class Kind : uint8_t { Decision, Neighbour, Gate, Clause };
    Kind kind = Kind::Decision;
    Signal signal;  // the input or reader that implies it, or the gate
    uint32_t clause = 0;
  };
  // While a clause is learned.
  enum class Mark : uint8_t { None, InClause, Implied, NotImplied };
  struct Wire {
    Formula formula;
    bool is_gate = false;
    bool inputs_ordered = false;
    bool was_false = false;
    Mark mark = Mark::None;
    uint32_t first_input = 0;
    uint32_t input_count = 0;
    uint32_t true_inputs = 0;
    uint32_t false_inputs = 0;
    uint32_t next_arm = 0;
    uint32_t first_use = kNone;
    uint32_t level = 0;
    Reason reason;
    uint64_t roots = 0;  // for level 0
  };
  struct Use {
    Signal gate;  // negated if the gate reads the complement
    uint32_t next;
  };
  // Signals that cannot all hold. The first two are watched.
  struct Clause {
    uint32_t first;
    uint32_t size;
    uint64_t roots;
    uint32_t activity;  // its uses in conflicts, halved at each deletion
    bool is_deletable;
  };
  struct Watch {
    uint32_t clause;
    Signal other;  // if this fails, the clause need not be read
  };
  struct Level {
    size_t trail;
    size_t disjunctions;
    Signal disjunction;
  };

  Wire& wire(Signal signal) { return wires_[signal.index()]; }
  const Wire& wire(Signal signal) const { return wires_[signal.index()]; }
  std::span<Signal> signals_of(uint32_t clause) {
    return std::span(clause_signals_).subspan(clauses_[clause].first, clauses_[clause].size);
  }

  Signal add(Loader& loader, Formula formula);
  void add_wire(const Wire& wire);
  void mark_relevant();
  void imply(Signal signal, Reason reason);
  void propagate_gate(Signal gate);
  void propagate_uses(Signal signal);
  void propagate_clauses(Signal signal);
  void backtrack(size_t level);

  // Calls `visit` with the signals that implied this one, and returns the roots that a clause adds.
  template <class Visit>
  uint64_t explain(Signal signal, Reason reason, Visit visit);
  void analyze_conflict();
  void minimize_clause();
  bool is_implied(Signal signal, int depth);
  uint32_t add_clause(std::vector<Signal>& signals, uint64_t roots, bool is_deletable);
  void watch(uint32_t clause);
  void decide(Signal signal, Signal disjunction);
  void delete_clauses();

  const algebra::Terms* terms_ = nullptr;
  std::vector<Wire> wires_;
  std::vector<uint8_t> holds_;  // by signal
  std::vector<Signal> inputs_;
  std::vector<Use> uses_;
  std::vector<Signal> roots_;
  std::vector<bool> relevant_;  // by signal, once asked for

  std::vector<Signal> trail_;
  size_t propagated_ = 0;
  size_t unchanged_ = 0;
  std::vector<Level> levels_;
  std::vector<Signal> disjunctions_;

  std::vector<Clause> clauses_;
  std::vector<Signal> clause_signals_;
  std::vector<std::vector<Watch>> watches_;  // by the signal that holds

  bool has_conflict_ = false;
  std::vector<Signal> conflict_;
  uint64_t conflict_roots_ = 0;
  std::vector<Signal> learned_;
  std::array<Signal, 2> last_failed_;
  std::vector<Signal> marked_;
  std::vector<Signal> reported_;  // the conflict, if it was reported
  uint64_t learned_levels_ = 0;   // a bit for each level in learned_, modulo 64

  ActivityQueue queue_;
  uint64_t conflicts_ = 0;
  double propositional_share_ = 0;
  uint64_t restarts_ = 0;
  uint64_t restarted_at_ = 0;
  uint64_t deletions_ = 0;
  size_t deletable_ = 0;
  std::unique_ptr<ClauseChecker> checker_;  // only if kChecksInvariants
};

template <class Visit>
uint64_t Circuit::explain(Signal signal, Reason reason, Visit visit) {
  switch (reason.kind) {
    case Reason::Kind::Decision:
      break;
    case Reason::Kind::Neighbour:
      visit(reason.signal);
      break;
    case Reason::Kind::Gate:  // a gate cannot be false with all its inputs true
      if (signal != reason.signal) visit(!reason.signal);
      for (const Signal input : inputs(reason.signal)) {
        if (input != !signal) visit(input);
      }
      break;
    case Reason::Kind::Clause:
      for (const Signal other : signals_of(reason.clause)) {
        if (other != !signal) visit(other);
      }
      return clauses_[reason.clause].roots;
  }
  return 0;
}

}  // namespace jsw::witness
