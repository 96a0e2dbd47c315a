// Splits a schema into cases, each a typed group with no disjunction left, from which values can be
// made without a search. A full DNF would be exponential. There is instead one case for each arm of
// each disjunction: the solver finds a witness in that arm, and the other disjunctions go the way
// that this witness went.
//
// A case also falsifies the other arms of its disjunction where it can. That makes `if` hold in the
// case for `then`, and in a negated schema it makes a document break one rule only.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <deque>
#include <optional>
#include <vector>

#include "questions/hints/quick_solver.h"
#include "sampling/random.h"

namespace jsw::sampling {

struct Case {
  std::vector<Formula> atoms;  // every value of the witness's type that meets them is valid
  witness::Witness witness;
  bool is_covered = false;  // later cases take its disjunctions arm by arm
};

class Cases {
 public:
  Cases(questions::QuickSolver& solver, Random& random)
      : solver_(solver), terms_(solver.terms()), random_(random) {}

  void add(json::Type type, Formula formula) { targets_.push_back({type, {formula}}); }
  std::optional<Case> next();

 private:
  struct Target {
    json::Type type;
    std::vector<Formula> chosen;  // the formula, and the arms that lead here
    std::vector<Formula> avoided;
    std::optional<Formula> disjunction;  // of which the last chosen is an arm
  };
  struct Flattening;

  std::optional<witness::Witness> solve(const Target& target);
  void avoid_other_arms(Target& target, witness::Witness& witness);
  Formula without_invalid_members(Formula formula);
  std::vector<Formula> arms_of(Formula disjunction);

  void flatten(Formula formula, Flattening& flat);
  void flatten_disjunction(Formula disjunction, Flattening& flat);
  void plan_arms(Formula disjunction, Flattening& flat);

  questions::QuickSolver& solver_;
  algebra::Terms& terms_;
  Random& random_;
  std::deque<Target> targets_;
  tsl::robin_set<uint32_t> planned_;
  tsl::robin_map<uint32_t, Formula> without_invalid_members_;
  size_t targets_tried_ = 0;
};

}  // namespace jsw::sampling
