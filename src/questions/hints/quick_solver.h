// Witnesses that are nice to have. The search is bounded, and passes over every value that jsonb
// cannot hold or whose validity depends on something that is not evaluated.
#pragma once

#include <optional>

#include "witness/solver.h"

namespace jsw::questions {

class QuickSolver {
 public:
  explicit QuickSolver(algebra::Terms& terms) : solver_(terms, {.strict = true}) {}

  // It lives as long as the terms. None is no proof that the schema is empty.
  std::optional<witness::Witness> solve(algebra::Term schema);
  // Whether any search so far has run out of steps.
  bool has_given_up() const { return has_given_up_; }

  algebra::Terms& terms() { return solver_.terms(); }
  witness::Evaluator& evaluator() { return solver_.evaluator(); }
  regex::Languages& languages() { return solver_.languages(); }

 private:
  witness::Solver solver_;
  bool has_given_up_ = false;
};

}  // namespace jsw::questions
