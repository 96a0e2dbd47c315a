// Questions about one part of a wide term, in time that does not grow with its width. An object of
// n properties, each of them changed, would otherwise cost n searches over n atoms.
//
// A goal is solved by refinement (counterexample-guided abstraction refinement). It is first
// relaxed to what must be present. What the witness of that violates is put back, until a witness
// meets the whole goal. Each relaxation is implied by the goal, so if one is empty, the goal is.
#pragma once

#include <map>

#include "diff/arm_index.h"
#include "diff/selector.h"

namespace jsw::diff {

class WideTerms {
 public:
  using Formula = algebra::Formula;

  explicit WideTerms(witness::Solver& solver) : solver_(solver), terms_(solver.terms()) {}

  // The conjuncts of a conjunction.
  struct Conjuncts {
    std::multimap<algebra::Literal, Formula> by_name;  // the Property atoms, of either sign
    std::vector<Formula> present;                      // the negated ones among them
    std::vector<Formula> others;  // the other atoms, and conjunctions that were too long to merge
    std::vector<Formula> choices;
    std::optional<ArmIndex> excluded;  // their complements, which must all fail
  };
  static constexpr size_t kWide = 64;
  // Null unless the formula is a wide conjunction.
  const Conjuncts* conjuncts(Formula formula);

  // Whether the schema itself is wide. The schemas of its members and items do not count.
  bool is_wide(Term schema);
  // The goal, or a relaxation of it that is empty or whose witness meets the goal.
  Term stand_in(Term goal);
  // Whether it certainly does. The value must live as long as the solver.
  bool holds(Term schema, json::Value value);

  witness::Solver& solver() { return solver_; }

 private:
  class Refinement;

  // The evaluator's answer, from only the arms that suit the value where a choice is wide.
  Truth evaluate(Formula formula, json::Value value);
  bool has_wide_top(Formula formula) const;
  Term relaxed(Term schema);
  Formula relaxed(Formula formula, json::Type type);

  witness::Solver& solver_;
  algebra::Terms& terms_;
  std::map<Formula, Conjuncts> conjuncts_;
  std::map<Formula, ArmIndex> one_ofs_;
  std::map<Formula, Formula> relaxed_;  // of conjunctions
};

}  // namespace jsw::diff
