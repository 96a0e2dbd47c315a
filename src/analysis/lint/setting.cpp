#include "analysis/lint/setting.h"

#include "base/budget.h"

namespace jsw::analysis::linting {

using algebra::Term;
using schema::Kind;

Prover::Answer Setting::ask(const Part& part) {
  const Prover::Answer answer = ask_on_ways(part);
  if (answer != Prover::Answer::Empty || is_alone() || is_alive_) return answer;
  // A subschema that is dead as a whole is reported itself, or something around it is.
  is_alive_ =
      ask_on_ways([](const Reading&) { return algebra::kTrue; }) == Prover::Answer::Populated;
  if (is_alive_) return answer;
  ways_ = {Way()};
  return ask_on_ways(part);
}

Prover::Answer Setting::ask_on_ways(const Part& part) {
  if (inspection_.prover.work_left() == 0) return Prover::Answer::Unknown;
  const Reading whole{inspection_.context};
  const Term local = part(whole);
  for (const Way& way : ways_) {
    const Prover::Answer answer = inspection_.prover.ask(lift(way, local, whole));
    if (answer != Prover::Answer::Empty) return answer;
  }
  return Prover::Answer::Empty;
}

std::optional<Clash> Setting::cause(const Part& part) {
  const auto goal = [&](Relaxation& relaxation) {
    const Reading relaxed{inspection_.context, &relaxation};
    const Term local = part(relaxed);
    std::vector<Term> lifted;
    lifted.reserve(ways_.size());
    for (const Way& way : ways_) lifted.push_back(lift(way, local, relaxed));
    return inspection_.terms.any_of(lifted);
  };
  return inspection_.own_cause(goal, [&](const Assertion& each) { return is_by_design(each); });
}

Term Setting::lift(const Way& way, Term local, const Reading& reading) {
  local = inspection_.terms.all_of(std::array{local, reading.term(node_)});
  for (const Step& step : way) {
    local = inspection_.terms.all_of(
        std::array{reading.reach(step, local), reading.term(*step.parent)});
  }
  return local;
}

// To forbid something by name is a slip only in the very subschema that declares it. Branches that
// overlap have a finding of their own.
bool Setting::is_by_design(const Assertion& assertion) {
  const schema::Node& node = *assertion.node;
  if (assertion.keyword->kind == Kind::OneOf) return true;
  if (!inspection_.facts(node).is_refusal) {
    return assertion.keyword->kind == Kind::Not && &node != &node_;
  }
  return std::ranges::none_of(inspection_.uses.of(node), [&](const Step& step) {
    poll();
    return step.descends() && (step.edge == nullptr || step.parent == &node_);
  });
}

}  // namespace jsw::analysis::linting
