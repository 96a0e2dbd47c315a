#include "diff/walk.h"

#include "base/limits.h"
#include "diff/keywords/keywords.h"

namespace jsw::diff {
namespace {

Site site_of(int side, Term accepted, const Node& rejecting, NodeSpan accepting) {
  Site site{side, accepted, schema::with_in_place(std::array{&rejecting})};
  site.certain = site.accepting = schema::with_in_place(accepting);
  // The nodes that are given are listed first, and once.
  site.branches = schema::with_in_place(site.accepting, [](const Node&) { return true; });
  site.branches.erase(site.branches.begin(), site.branches.begin() + std::ssize(site.accepting));
  if (!accepting.empty()) site.nearest = &schema::behind_references(*accepting[0]);
  return site;
}

// Whether the way to a site has compared these two subschemas twice already. The term can differ on
// every turn of a recursion, but the keywords that changed do not.
bool is_unrolled(const Site& last, const Node& rejecting, const Node& accepting) {
  const Node& target = schema::behind_references(accepting);
  int turns = 0;
  for (const Site* site = &last; !site->links.empty() && turns < 2; site = site->links[0].parent) {
    poll();
    turns += site->rejecting[0] == &rejecting && site->nearest == &target ? 1 : 0;
  }
  return turns == 2;
}

}  // namespace

Walk::Walk(algebra::Translation& translation, witness::Solver& solver,
           const schema::Schema& accepting, const schema::Schema& rejecting, int side)
    : most_sites_(limits::kDiffFewestSites +
                  limits::kDiffSitesPerNode *
                      (accepting.nodes().size() + rejecting.nodes().size())) {
  Site& root = sites_.emplace_back(
      site_of(side, translation.root(1 - side), rejecting.root(), accepting.nodes().first(1)));
  known_[{side, schema::behind_references(rejecting.root()).id, root.accepted}] = &root;
  // Breadth first, so that the first link of each site lies on a shortest path.
  for (size_t next = 0; next < sites_.size();) {
    Comparison at(*this, translation, solver, sites_[next++]);
    compare_keywords(at);
  }
}

bool Walk::add(const Site& parent, int side, const Descent& descent) {
  const Node& node = schema::behind_references(*descent.rejecting);
  const Link link{&parent, descent.selector, descent.condition};
  const std::tuple key(side, node.id, descent.accepted);
  if (const auto known = known_.find(key); known != known_.end()) {
    // Lifting ends at the root, which therefore needs no link.
    if (known->second != &sites_.front()) known->second->links.push_back(link);
    return true;
  }
  if (!descent.accepting.empty() && is_unrolled(parent, node, *descent.accepting[0])) return true;
  if (sites_.size() >= most_sites_) return false;
  Site& site = sites_.emplace_back(site_of(side, descent.accepted, node, descent.accepting));
  if (site.nearest == nullptr) site.nearest = parent.nearest;
  if (descent.selector.to == Selector::To::Itself && !descent.swaps_sides) {
    site.around = &parent;
    site.certain = joined(site.certain, schema::with_in_place(parent.certain));
  }
  site.suffix = descent.suffix.empty() ? parent.suffix : descent.suffix;
  site.links = {link};
  known_[key] = &site;
  return true;
}

}  // namespace jsw::diff
