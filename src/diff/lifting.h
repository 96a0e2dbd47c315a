// From a candidate to a goal for whole documents. The goal is lifted from the candidate's site to
// the root, and solved at each level. Where it turns out empty, another link of the site is tried.
#pragma once

#include "diff/site.h"

namespace jsw::diff {

class Lifting {
 public:
  static std::optional<Lifting> find(witness::Solver& solver, const Site& root,
                                     const Candidate& candidate);

  // Met by documents that one schema accepts and that the other rejects because of the candidate.
  Term goal() const { return goal_; }

  // Where that happens in a document that meets the goal. Without one, as much as is certain.
  std::string instance_path(std::optional<json::Value> document) const;

 private:
  struct Level {
    const Site* site;
    Selector selector;
    Term local;
  };

  Lifting(witness::Solver& solver, const Site& root, bool isolates)
      : solver_(&solver), root_(&root), isolates_(isolates) {}

  bool lift(const Link& link, Term local);
  Term with_preferences(const Site& site, Term goal);

  witness::Solver* solver_;
  const Site* root_;
  bool isolates_;
  int dead_ends_ = 0;
  std::vector<Level> levels_;  // innermost first
  Term goal_;
};

}  // namespace jsw::diff
