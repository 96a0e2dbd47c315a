#include "diff/walk.h"

#include "base/limits.h"
#include "diff/keywords/keywords.h"

namespace jsw::diff {
namespace {

// Subschemas around and below a site only help to word a message, so the nearest are enough. All of
// them would make a chain of n definitions cost n².
constexpr size_t kMostNearby = 64;

NodeList with_nearby(NodeList nodes, NodeSpan nearby) {
  for (const Node* node : nearby.first(std::min(nearby.size(), kMostNearby))) {
    if (std::ranges::find(nodes, node) == nodes.end()) nodes.push_back(node);
  }
  poll(std::ssize(nodes));
  return nodes;
}

Site site_of(int side, Term accepted, const Node& rejecting, NodeSpan accepting) {
  Site site{side, accepted, schema::with_in_place(std::array{&rejecting})};
  site.certain = site.accepting = schema::with_in_place(accepting);
  size_t room = kMostNearby;
  for (const Node* node : site.accepting) {
    for (const Keyword& keyword : node->keywords) {
      if (schema::applies_in_place(keyword.kind)) room += 2 * (1 + keyword.edges.size());
    }
  }
  // The nodes that are given are listed first, and once.
  site.branches =
      schema::with_in_place(site.accepting, [&](const Node&) { return room > 0 && room-- > 0; });
  site.branches.erase(site.branches.begin(), site.branches.begin() + std::ssize(site.accepting));
  if (!accepting.empty()) site.nearest = &schema::behind_references(*accepting[0]);
  return site;
}

}  // namespace

const Site& Walk::root(const Node& accepting, const Node& rejecting) {
  const Term accepted = versions_.translation.term(1 - side_, accepting);
  const Node& target = schema::behind_references(rejecting);
  Site*& root = known_[{side_, target.id, accepted}];
  if (root == nullptr)
    root = &sites_.emplace_back(site_of(side_, accepted, target, std::array{&accepting}));
  while (compared_ < sites_.size()) {
    Comparison at(*this, versions_, sites_[compared_++]);
    // What was left out may be anything, so the site as a whole is a candidate.
    if (refusal_of([&] { compare_keywords(at); })) at.report_whole_site();
    at.site.all_preferences = at.terms.all_of(at.site.preferences);
  }
  return *root;
}

bool Walk::add(Site& parent, int side, const Descent& descent) {
  const Node& node = schema::behind_references(*descent.rejecting);
  const std::tuple key(side, node.id, descent.accepted);
  if (!known_.contains(key)) {
    if (!descent.accepting.empty() && is_unrolled(parent, node, *descent.accepting[0])) return true;
    const size_t nodes =
        versions_.schemas[0]->nodes().size() + versions_.schemas[1]->nodes().size();
    if (sites_.size() >= limits::kDiffFewestSites + limits::kDiffSitesPerNode * nodes) return false;
    Site& site = sites_.emplace_back(site_of(side, descent.accepted, node, descent.accepting));
    site.first_parent = &parent;
    if (site.nearest == nullptr) site.nearest = parent.nearest;
    if (descent.selector.to == Selector::To::Itself && !descent.swaps_sides) {
      site.around = with_nearby(with_nearby({}, parent.rejecting), parent.around);
      site.certain = with_nearby(site.certain, parent.certain);
    }
    known_[key] = &site;
  }
  parent.links.push_back(
      {&parent, known_[key], descent.selector, descent.condition, descent.suffix});
  return true;
}

// Whether the way to a site has compared these two subschemas twice already. The term can differ on
// every turn of a recursion, but the keywords that changed do not.
bool Walk::is_unrolled(const Site& parent, const Node& rejecting, const Node& accepting) {
  const Node& target = schema::behind_references(accepting);
  if (++meetings_[{&rejecting, &target}] <= 2) return false;
  int turns = 0;
  for (const Site* site = &parent; site->first_parent != nullptr && turns < 2;
       site = site->first_parent) {
    poll();
    turns += site->rejecting[0] == &rejecting && site->nearest == &target ? 1 : 0;
  }
  return turns == 2;
}

}  // namespace jsw::diff
