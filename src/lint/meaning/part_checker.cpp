#include "lint/meaning/part_checker.h"

#include "base/budget.h"

namespace jsw::lint {

PartChecker::Answer PartChecker::ask(const Part& part) {
  const Answer answer = ask_on_paths(part);
  if (answer != Answer::Empty || is_alone() || is_alive_) return answer;
  // A subschema that is dead as a whole is reported itself, or something around it is.
  is_alive_ = ask_on_paths([](const TermView&) { return algebra::kTrue; }) == Answer::Populated;
  if (is_alive_) return answer;
  paths_ = {UsePath()};
  return ask_on_paths(part);
}

PartChecker::Answer PartChecker::ask_on_paths(const Part& part) {
  if (inspection_.solver.work_left() == 0) return Answer::Unknown;
  const TermView whole{inspection_.context};
  const Term local = part(whole);
  for (const UsePath& path : paths_) {
    const Answer answer = inspection_.solver.ask(lift(path, local, whole));
    if (answer != Answer::Empty) return answer;
  }
  return Answer::Empty;
}

std::optional<questions::Clash> PartChecker::cause(const Part& part) {
  const auto goal = [&](questions::Relaxation& relaxation) {
    const TermView relaxed{inspection_.context, &relaxation};
    const Term local = part(relaxed);
    std::vector<Term> lifted;
    lifted.reserve(paths_.size());
    for (const UsePath& path : paths_) lifted.push_back(lift(path, local, relaxed));
    return inspection_.terms.any_of(lifted);
  };
  return inspection_.own_cause(goal,
                               [&](const questions::Assertion& each) { return is_intended(each); });
}

Term PartChecker::lift(const UsePath& path, Term local, const TermView& view) {
  local = inspection_.terms.all_of(std::array{local, view.term(node_)});
  for (const questions::Step& step : path) {
    local = inspection_.terms.all_of(std::array{view.reach(step, local), view.term(*step.parent)});
  }
  return local;
}

// `not` and `false` forbid on purpose, unless they stand in the subschema that declares the part.
// A `oneOf` is left to the check for overlaps.
bool PartChecker::is_intended(const questions::Assertion& assertion) {
  const schema::Node& node = *assertion.node;
  if (assertion.keyword->kind == Kind::OneOf) return true;
  if (!inspection_.facts(node).is_plain_false) {
    return assertion.keyword->kind == Kind::Not && &node != &node_;
  }
  return std::ranges::none_of(inspection_.uses.of(node), [&](const questions::Step& step) {
    poll();
    return step.descends() && (step.edge == nullptr || step.parent == &node_);
  });
}

}  // namespace jsw::lint
