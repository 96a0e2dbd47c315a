#include "questions/bounded_solver.h"

#include "base/budget.h"
#include "base/error.h"

namespace jsw::questions {
namespace {

constexpr uint64_t kAtomsInAStep = 64;
constexpr uint64_t kLargestExample = uint64_t{1} << 16;

}  // namespace

BoundedSolver::BoundedSolver(algebra::Terms& terms, Allowance allowance)
    : terms_(terms),
      solver_(terms, {.largest = kLargestExample}),
      allowance_(allowance),
      first_term_(terms.size()) {}

BoundedSolver::Answer BoundedSolver::ask(algebra::Term goal) {
  if (goal == algebra::kFalse) return Answer::Empty;
  const witness::Goal* solved = solve(goal);
  if (solved == nullptr) return Answer::Unknown;
  return solved->populated() ? Answer::Populated : Answer::Empty;
}

std::optional<json::Value> BoundedSolver::example(algebra::Term goal) {
  const witness::Goal* solved = solve(goal);
  if (solved == nullptr || !solved->populated()) return {};
  if (solved->witness.existence != witness::Existence::Built) return {};
  return solved->witness.value;
}

uint64_t BoundedSolver::work_left() const {
  return allowance_.total - std::min(allowance_.total, spent_ + (terms_.size() - first_term_));
}

void BoundedSolver::renew() {
  spent_ = 0;
  first_term_ = terms_.size();
}

// Null if the allowance runs out. Any other limit is the caller's to raise.
const witness::Goal* BoundedSolver::solve(algebra::Term goal) {
  // Each step may test a candidate against all of the goal.
  const uint64_t atoms = breadth(goal);
  const uint64_t price = 1 + atoms / kAtomsInAStep;
  const uint64_t steps = std::min(allowance_.each, work_left() / price);
  if (steps == 0) {
    spend(work_left());
    has_run_out_ = true;
    return nullptr;
  }
  solver_.allow_steps(steps);
  const witness::Goal* solved = nullptr;
  try {
    witness::Goal& own = solver_.goal_of({&goal, 1});
    if (own.state == witness::Goal::State::Unvisited) spend(atoms);
    solved = &solver_.solve(own);
  } catch (const Error& error) {
    const bool ran_out = error.fault == Fault::TooLarge && solver_.steps_left() == 0;
    if (!ran_out && error.fault != Fault::Unsupported) throw;
    has_run_out_ = has_run_out_ || ran_out;
  }
  spend(1 + price * (steps - solver_.steps_left()));
  return solved;
}

// About how many atoms the search must load before its first step.
uint64_t BoundedSolver::breadth(algebra::Term goal) {
  using algebra::Op;
  while (breadths_.size() <= goal.index()) {
    const algebra::Node& node = terms_[algebra::Term::of_node(breadths_.size())];
    poll(1 + std::ssize(node.args) / 8);
    uint64_t atoms = node.op == Op::In ? 1 + terms_.set(node).size() / 8 : 1;
    if (node.op == Op::Typed || node.op == Op::And || node.op == Op::OneOf) {
      uint64_t widest = 0;
      for (const algebra::Term arg : node.args) {
        atoms += breadths_[arg.index()];
        widest = std::max(widest, breadths_[arg.index()]);
      }
      // Shared parts are counted again and again, so the sum alone could grow without bound.
      atoms = std::min<uint64_t>(atoms, std::max<uint64_t>(widest, terms_.size()));
    }
    breadths_.push_back(atoms);
  }
  return breadths_[goal.index()];
}

}  // namespace jsw::questions
