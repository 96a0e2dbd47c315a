#include "diff/lifting.h"

#include "base/stack.h"
#include "diff/versions.h"

namespace jsw::diff {

Routes::Routes(const Site& root) : sites{&root}, arrivals{{&root, {}}} {
  for (size_t next = 0; next < sites.size(); ++next) {
    for (const Link& link : sites[next]->links) {
      poll();
      // Lifting ends at the root, which therefore needs no link.
      if (link.child == &root) continue;
      std::vector<const Link*>& links = arrivals[link.child].links;
      if (links.empty()) sites.push_back(link.child);
      links.push_back(&link);
    }
  }
  for (const Site* site : sites) {
    poll();
    Arrival& own = arrivals.at(site);
    const Arrival& above = own.links.empty() ? own : arrivals.at(own.links[0]->parent);
    own.has_preferences = above.has_preferences || !site->preferences.empty();
    own.has_other_route = above.has_other_route || own.links.size() > 1;
  }
}

std::vector<Lifting::Way> Routes::ways_to(const Site& site) const {
  const Arrival& arrival = arrivals.at(&site);
  std::vector<Lifting::Way> ways;
  if (arrival.has_preferences) ways.push_back(Lifting::Way::Isolated);
  ways.push_back(Lifting::Way::Shortest);
  if (arrival.has_other_route) ways.push_back(Lifting::Way::All);
  return ways;
}

Lifting::Lifting(Versions& versions, const Routes& routes, const Candidate& candidate, Way way)
    : versions_(&versions), root_(routes.sites[0]), local_(candidate.local), way_(way) {
  std::vector<const Link*> links{&candidate.link};
  for (size_t next = 0; next < links.size(); ++next) {
    poll();
    const Link& link = *links[next];
    is_wide_ = is_wide_ || versions.wide.is_wide(link.parent->accepted) ||
               versions.wide.is_wide(link.condition);
    std::vector<Step>& steps = levels_[link.parent].steps;
    steps.push_back({&link});
    const std::vector<const Link*>& above = routes.arrivals.at(link.parent).links;
    if (steps.size() > 1 || above.empty()) continue;
    links.insert(links.end(), above.begin(), way == Way::All ? above.end() : above.begin() + 1);
  }
  goal_at(*root_);
  // The terms outlive the lifting, so no variable may be left for it to define later.
  for (size_t next = 0; next < deferred_.size();) {  // it grows meanwhile
    versions.translation.terms().unfold(*levels_.at(deferred_[next++]).variable);
  }
}

Term Lifting::goal_at(const Site& site) {
  if (stack_is_low()) return on_spare_stack([&] { return goal_at(site); });
  algebra::Terms& terms = versions_->translation.terms();
  Level& level = levels_.at(&site);
  if (level.goal) return *level.goal;
  level.goal = algebra::kFalse;  // for a route that comes back to the same value
  std::vector<Term> ways;
  for (Step& step : level.steps) {
    poll();
    step.local = local_of(*step.link);
    step.whole = terms.all_of(
        std::array{step.link->condition, step.link->selector.reach(terms, step.local)});
    ways.push_back(step.whole);
  }
  const Term goal = terms.all_of(std::array{site.accepted, terms.any_of(ways)});
  level.goal = way_ == Way::Isolated ? with_preferences(site, goal) : goal;
  return *level.goal;
}

// All routes together can have cycles, so there a part of the value gets a variable.
Term Lifting::local_of(const Link& link) {
  if (link.child == nullptr) return local_;
  const Selector::To to = link.selector.to;
  if (way_ != Way::All || to == Selector::To::Itself || to == Selector::To::SomeName) {
    return goal_at(*link.child);
  }
  std::optional<Term>& variable = levels_.at(link.child).variable;
  if (!variable) {
    variable = versions_->translation.terms().variable(*this, deferred_.size());
    deferred_.push_back(link.child);
  }
  return *variable;
}

Term Lifting::with_preferences(const Site& site, Term goal) {
  constexpr size_t kMostSinglePreferences = 8;
  algebra::Terms& terms = versions_->translation.terms();
  const auto adopt = [&](Term preference) {
    const Term both = terms.all_of(std::array{goal, preference});
    const Term stand_in = is_wide_ ? versions_->wide.stand_in(both) : both;
    bool is_met = false;
    refusal_of([&] { is_met = versions_->documents.at_hand({&stand_in, 1}).has_value(); });
    if (is_met) goal = both;
    return is_met;
  };
  if (site.preferences.empty() || adopt(site.all_preferences)) return goal;
  if (site.preferences.size() <= kMostSinglePreferences)
    std::ranges::for_each(site.preferences, adopt);
  return goal;
}

Lifting::Location Lifting::locate(std::optional<json::Value> document) const {
  Location location;
  for (const Site* site = root_; site != nullptr;) {
    poll();
    const std::vector<Step>& steps = levels_.at(site).steps;
    const auto step = std::ranges::find_if(steps, [&](const Step& each) {
      return steps.size() == 1 || (document && versions_->wide.holds(each.whole, *document));
    });
    if (step == steps.end()) break;
    const Link& link = *step->link;
    if (!link.suffix.empty()) location.suffix = link.suffix;
    if (!link.selector.follow(versions_->wide, step->local, document, location.instance_path))
      break;
    site = link.child;
  }
  return location;
}

}  // namespace jsw::diff
