#include "analysis/prover.h"

#include "base/error.h"

namespace jsw::analysis {
namespace {

constexpr uint64_t kLargestExample = uint64_t{1} << 16;

}  // namespace

Prover::Prover(algebra::Terms& terms, Allowance allowance)
    : terms_(terms),
      solver_(terms, {.largest = kLargestExample}),
      allowance_(allowance),
      first_term_(terms.size()) {}

Prover::Answer Prover::ask(algebra::Term goal) {
  if (goal == algebra::kFalse) return Answer::Empty;
  const witness::Goal* solved = solve(goal);
  if (solved == nullptr) return Answer::Unknown;
  return solved->populated() ? Answer::Populated : Answer::Empty;
}

std::optional<json::Value> Prover::example(algebra::Term goal) {
  const witness::Goal* solved = solve(goal);
  if (solved == nullptr || !solved->populated()) return {};
  if (solved->witness.standing != witness::Standing::Built) return {};
  return solved->witness.value;
}

uint64_t Prover::work_left() const {
  return allowance_.total - std::min(allowance_.total, spent_ + (terms_.size() - first_term_));
}

void Prover::renew() {
  spent_ = 0;
  first_term_ = terms_.size();
}

// Null if the allowance runs out. Any other limit is the caller's to raise.
const witness::Goal* Prover::solve(algebra::Term goal) {
  const uint64_t steps = std::min(allowance_.each, work_left());
  if (steps == 0) return nullptr;
  solver_.allow_steps(steps);
  const witness::Goal* solved = nullptr;
  try {
    solved = &solver_.solve({&goal, 1});
  } catch (const Error& error) {
    const bool ran_out = error.fault == Fault::TooLarge && solver_.steps_left() == 0;
    if (!ran_out && error.fault != Fault::Unsupported) throw;
  }
  spend(1 + steps - solver_.steps_left());
  return solved;
}

}  // namespace jsw::analysis
