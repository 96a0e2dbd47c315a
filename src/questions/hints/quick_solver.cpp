#include "questions/hints/quick_solver.h"

#include "base/error.h"

namespace jsw::questions {

std::optional<witness::Witness> QuickSolver::solve(algebra::Term schema) {
  constexpr uint64_t kSteps = 50'000;
  solver_.allow_steps(kSteps);
  try {
    const witness::Goal& goal = solver_.solve({&schema, 1});
    if (goal.populated()) return goal.witness;
  } catch (const Error& error) {
    if (error.fault != Fault::TooLarge) throw;
    has_given_up_ = true;
  }
  return {};
}

}  // namespace jsw::questions
