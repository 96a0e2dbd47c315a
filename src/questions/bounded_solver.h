// Many small questions on one memo and one allowance of work, for answers that may be left out.
// Work is counted, not timed, so the same questions get the same answers on any machine.
#pragma once

#include <optional>
#include <vector>

#include "witness/solver.h"

namespace jsw::questions {

class BoundedSolver {
 public:
  enum class Answer : uint8_t { Empty, Populated, Unknown };

  // `each` is in steps of search. The total is in work: a new term, an atom of a new goal, or a
  // step on a small goal. A step on a wide goal costs more.
  struct Allowance {
    uint64_t each;
    uint64_t total;
  };

  BoundedSolver(algebra::Terms& terms, Allowance allowance);

  // Only Empty is a proof.
  Answer ask(algebra::Term goal);
  bool is_empty(algebra::Term goal) { return ask(goal) == Answer::Empty; }
  // A small value that meets the goal and that jsonb can hold. It lives as long as the terms.
  std::optional<json::Value> example(algebra::Term goal);

  void spend(uint64_t work) { spent_ += work; }
  uint64_t work_left() const;
  // Whether any question so far went unanswered for lack of steps or work.
  bool has_run_out() const { return has_run_out_; }
  // Starts again, with a new total.
  void renew();

  witness::Evaluator& evaluator() { return solver_.evaluator(); }

 private:
  const witness::Goal* solve(algebra::Term goal);
  uint64_t breadth(algebra::Term goal);

  algebra::Terms& terms_;
  witness::Solver solver_;
  Allowance allowance_;
  size_t first_term_;
  uint64_t spent_ = 0;
  bool has_run_out_ = false;
  std::vector<uint64_t> breadths_;  // by node
};

}  // namespace jsw::questions
