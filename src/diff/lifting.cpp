#include "diff/lifting.h"

#include "base/limits.h"
#include "base/stack.h"

namespace jsw::diff {
namespace {

constexpr size_t kMostSinglePreferences = 8;

}  // namespace

std::optional<Lifting> Lifting::find(witness::Solver& solver, const Site& root,
                                     const Candidate& candidate) {
  Lifting plain(solver, root, false);
  if (!plain.lift(candidate.link, candidate.local)) return {};
  const auto has_preferences = [](const Level& level) { return !level.site->preferences.empty(); };
  if (std::ranges::none_of(plain.levels_, has_preferences)) return plain;
  Lifting isolated(solver, root, true);
  return isolated.lift(candidate.link, candidate.local) ? isolated : plain;
}

bool Lifting::lift(const Link& link, Term local) {
  if (stack_is_low()) return on_spare_stack([&] { return lift(link, local); });
  algebra::Terms& terms = solver_->terms();
  const Site& site = *link.parent;
  Term goal =
      terms.all_of(std::array{site.accepted, link.condition, link.selector.reach(terms, local)});
  if (solver_->solve({&goal, 1}).populated()) {
    if (isolates_) goal = with_preferences(site, goal);
    levels_.push_back({&site, link.selector, local});
    goal_ = goal;
    if (&site == root_) return true;
    for (const Link& above : site.links) {
      poll(std::ssize(levels_));
      if (dead_ends_ >= limits::kDiffDeadEnds) break;
      const bool is_loop = std::ranges::find(levels_, above.parent, &Level::site) != levels_.end();
      if (!is_loop && lift(above, goal)) return true;
    }
    levels_.pop_back();
  }
  ++dead_ends_;
  return false;
}

Term Lifting::with_preferences(const Site& site, Term goal) {
  const auto adopt = [&](Term preference) {
    const Term both = solver_->terms().all_of(std::array{goal, preference});
    const witness::Goal& solved = solver_->solve({&both, 1});
    const bool is_met = solved.populated() && solved.witness.existence == witness::Existence::Built;
    if (is_met) goal = both;
    return is_met;
  };
  if (!adopt(solver_->terms().all_of(site.preferences)) &&
      site.preferences.size() <= kMostSinglePreferences) {
    for (const Term preference : site.preferences) adopt(preference);
  }
  return goal;
}

std::string Lifting::instance_path(std::optional<json::Value> document) const {
  std::string pointer;
  for (auto level = levels_.rbegin(); level != levels_.rend(); ++level) {
    if (!level->selector.follow(*solver_, level->local, document, pointer)) break;
  }
  return pointer;
}

}  // namespace jsw::diff
