#include "lint/setting.h"

#include "base/budget.h"

namespace jsw::lint {

using algebra::Term;
using schema::Kind;

questions::BoundedSolver::Answer Setting::ask(const Part& part) {
  const questions::BoundedSolver::Answer answer = ask_on_ways(part);
  if (answer != questions::BoundedSolver::Answer::Empty || is_alone() || is_alive_) return answer;
  // A subschema that is dead as a whole is reported itself, or something around it is.
  is_alive_ = ask_on_ways([](const Reading&) { return algebra::kTrue; }) ==
              questions::BoundedSolver::Answer::Populated;
  if (is_alive_) return answer;
  ways_ = {Way()};
  return ask_on_ways(part);
}

questions::BoundedSolver::Answer Setting::ask_on_ways(const Part& part) {
  if (inspection_.solver.work_left() == 0) return questions::BoundedSolver::Answer::Unknown;
  const Reading whole{inspection_.context};
  const Term local = part(whole);
  for (const Way& way : ways_) {
    const questions::BoundedSolver::Answer answer = inspection_.solver.ask(lift(way, local, whole));
    if (answer != questions::BoundedSolver::Answer::Empty) return answer;
  }
  return questions::BoundedSolver::Answer::Empty;
}

std::optional<questions::Clash> Setting::cause(const Part& part) {
  const auto goal = [&](questions::Relaxation& relaxation) {
    const Reading relaxed{inspection_.context, &relaxation};
    const Term local = part(relaxed);
    std::vector<Term> lifted;
    lifted.reserve(ways_.size());
    for (const Way& way : ways_) lifted.push_back(lift(way, local, relaxed));
    return inspection_.terms.any_of(lifted);
  };
  return inspection_.own_cause(
      goal, [&](const questions::Assertion& each) { return is_by_design(each); });
}

Term Setting::lift(const Way& way, Term local, const Reading& reading) {
  local = inspection_.terms.all_of(std::array{local, reading.term(node_)});
  for (const questions::Step& step : way) {
    local = inspection_.terms.all_of(
        std::array{reading.reach(step, local), reading.term(*step.parent)});
  }
  return local;
}

// To forbid something by name is a slip only in the very subschema that declares it. Branches that
// overlap have a finding of their own.
bool Setting::is_by_design(const questions::Assertion& assertion) {
  const schema::Node& node = *assertion.node;
  if (assertion.keyword->kind == Kind::OneOf) return true;
  if (!inspection_.facts(node).is_refusal) {
    return assertion.keyword->kind == Kind::Not && &node != &node_;
  }
  return std::ranges::none_of(inspection_.uses.of(node), [&](const questions::Step& step) {
    poll();
    return step.descends() && (step.edge == nullptr || step.parent == &node_);
  });
}

}  // namespace jsw::lint
