#include "diff/proof.h"

#include "base/limits.h"
#include "base/stack.h"

namespace jsw::diff {
namespace {

constexpr size_t kMostSingleWishes = 8;

}  // namespace

std::optional<Proof> Proof::find(witness::Solver& solver, const Site& root,
                                 const Suspect& suspect) {
  const Entrance start{suspect.site, suspect.move, suspect.condition};
  Proof plain(solver, root, false);
  if (!plain.climb(start, suspect.local)) return {};
  const auto has_wishes = [](const Link& link) { return !link.site->wishes.empty(); };
  if (std::ranges::none_of(plain.links_, has_wishes)) return plain;
  Proof isolated(solver, root, true);
  return isolated.climb(start, suspect.local) ? isolated : plain;
}

bool Proof::climb(const Entrance& entrance, Term local) {
  if (stack_is_low()) return on_spare_stack([&] { return climb(entrance, local); });
  algebra::Terms& terms = solver_->terms();
  const Site& site = *entrance.parent;
  Term goal =
      terms.all_of(std::array{site.held, entrance.condition, entrance.move.reach(terms, local)});
  if (solver_->solve({&goal, 1}).populated()) {
    if (isolates_) goal = with_wishes(site, goal);
    links_.push_back({&site, entrance.move, local});
    goal_ = goal;
    if (&site == root_) return true;
    for (const Entrance& above : site.entrances) {
      poll(std::ssize(links_));
      if (dead_ends_ >= limits::kDiffDeadEnds) break;
      const bool is_loop = std::ranges::find(links_, above.parent, &Link::site) != links_.end();
      if (!is_loop && climb(above, goal)) return true;
    }
    links_.pop_back();
  }
  ++dead_ends_;
  return false;
}

Term Proof::with_wishes(const Site& site, Term goal) {
  const auto grant = [&](Term wish) {
    const Term both = solver_->terms().all_of(std::array{goal, wish});
    const witness::Goal& solved = solver_->solve({&both, 1});
    const bool is_met = solved.populated() && solved.witness.existence == witness::Existence::Built;
    if (is_met) goal = both;
    return is_met;
  };
  if (!grant(solver_->terms().all_of(site.wishes)) && site.wishes.size() <= kMostSingleWishes) {
    for (const Term wish : site.wishes) grant(wish);
  }
  return goal;
}

std::string Proof::instance_path(std::optional<json::Value> document) const {
  std::string pointer;
  for (auto link = links_.rbegin(); link != links_.rend(); ++link) {
    if (!link->move.follow(*solver_, link->local, document, pointer)) break;
  }
  return pointer;
}

}  // namespace jsw::diff
