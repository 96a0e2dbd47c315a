// From a suspect to a goal for whole documents. The goal climbs from the suspect's site to the
// root, and is solved at each level. Where it turns out empty, another entrance of the site is
// tried.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "diff/walk.h"

namespace jsw::diff {

class Proof {
 public:
  static std::optional<Proof> find(witness::Solver& solver, const Site& root,
                                   const Suspect& suspect);

  // Met by documents that one schema accepts and that the other rejects because of the suspect.
  Term goal() const { return goal_; }

  // Where that happens in a document that meets the goal. Without one, as much as is certain.
  std::string instance_path(std::optional<json::Value> document) const;

 private:
  struct Link {
    const Site* site;
    Move move;
    Term local;
  };

  Proof(witness::Solver& solver, const Site& root, bool isolates)
      : solver_(&solver), root_(&root), isolates_(isolates) {}

  bool climb(const Entrance& entrance, Term local);
  Term with_wishes(const Site& site, Term goal);

  witness::Solver* solver_;
  const Site* root_;
  bool isolates_;
  int dead_ends_ = 0;
  std::vector<Link> links_;  // innermost first
  Term goal_;
};

}  // namespace jsw::diff
