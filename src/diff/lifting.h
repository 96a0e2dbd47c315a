// From a candidate to a goal for whole documents. The goal is lifted from the candidate's site to
// the root, along the shortest route or along all routes at once.
#pragma once

#include <map>

#include "diff/site.h"

namespace jsw::diff {

class Versions;
struct Routes;

class Lifting final : private algebra::Definer {
 public:
  enum class Way : uint8_t {
    Isolated,  // the shortest route, with the preferences of its sites
    Shortest,
    All,
  };
  struct Location {
    std::string instance_path;
    std::string_view suffix;  // for the message
  };

  Lifting(Versions& versions, const Routes& routes, const Candidate& candidate, Way way);

  // Met by documents that one schema accepts and that the other rejects because of the candidate.
  Term goal() const { return *levels_.at(root_).goal; }
  // Whether a wide term lies on the way.
  bool is_wide() const { return is_wide_; }
  // Where that happens in a document that meets the goal. Without one, as much as can be said.
  Location locate(std::optional<json::Value> document) const;

 private:
  struct Step {
    const Link* link;
    Term local;  // on the selected value
    Term whole;  // on the site's value
  };
  struct Level {
    std::vector<Step> steps;  // towards the candidate
    std::optional<Term> goal;
    std::optional<Term> variable;
  };

  Term define(uint32_t key) override { return goal_at(*deferred_[key]); }
  Term goal_at(const Site& site);
  Term local_of(const Link& link);
  Term with_preferences(const Site& site, Term goal);

  Versions* versions_;
  const Site* root_;
  Term local_;  // the candidate's
  Way way_;
  bool is_wide_ = false;
  std::map<const Site*, Level> levels_;  // looked up, never listed
  std::vector<const Site*> deferred_;
};

// The sites that one root leads to, and the links between them.
struct Routes {
  explicit Routes(const Site& root);

  // The ways that are worth trying, best first.
  std::vector<Lifting::Way> ways_to(const Site& site) const;

  struct Arrival {
    std::vector<const Link*> links;  // the first lies on a shortest route
    bool has_preferences = false;    // somewhere on that route
    bool has_other_route = false;
  };
  std::vector<const Site*> sites;  // breadth first
  std::map<const Site*, Arrival> arrivals;
};

}  // namespace jsw::diff
