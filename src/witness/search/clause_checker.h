// Checks the circuit's learning, in builds with invariants. Each learned clause must follow from
// the earlier ones by unit propagation (RUP, as in proof checkers for SAT), and the roots that are
// blamed in the end must be enough for the whole proof. It shares no code with the circuit.
#pragma once

#include <span>
#include <vector>

#include "algebra/term.h"

namespace jsw::witness {

// A clause is a list of signals that cannot all hold, given a set of roots.
class ClauseChecker {
 public:
  using Signals = std::span<const algebra::Term>;

  void assume(Signals clause, uint64_t roots) { add({{clause.begin(), clause.end()}, roots}); }
  void assume_gate(algebra::Term gate, Signals inputs);
  // Whether the clause follows. It is kept for later ones.
  bool derive(Signals clause, uint64_t roots);
  // Whether the clauses that need no other roots than these follow, and contradict each other.
  bool refutes(uint64_t roots) const;

 private:
  struct Clause {
    std::vector<algebra::Term> signals;
    uint64_t roots = 0;
    bool is_derived = false;
    size_t held = 0;  // how many of its signals are on the trail
  };

  void add(Clause clause);
  void make_room(Signals signals);
  void inspect(const Clause& clause);
  void propagate();

  std::vector<Clause> clauses_;
  std::vector<std::vector<size_t>> occurrences_;  // by signal, as is the next
  std::vector<char> holds_;
  std::vector<algebra::Term> trail_;
  std::vector<algebra::Term> queue_;
  bool has_conflict_ = false;
};

}  // namespace jsw::witness
