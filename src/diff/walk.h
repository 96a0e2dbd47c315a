// Walks two versions of a schema at once, and gathers the sites at which one may reject what the
// other accepts. A subschema that is reached twice with the same term is one site.
#pragma once

#include <deque>
#include <map>

#include "algebra/translation.h"
#include "diff/site.h"

namespace jsw::diff {

// A subschema to compare next, from some site.
struct Descent {
  const schema::Node* rejecting = nullptr;
  schema::NodeList accepting;
  Term accepted;
  Selector selector;
  Term condition;
  std::string_view suffix;
  bool swaps_sides = false;
};

class Walk {
 public:
  // Looks for what the schema of that side rejects.
  Walk(algebra::Translation& translation, witness::Solver& solver, const schema::Schema& accepting,
       const schema::Schema& rejecting, int side);

  // The root first.
  const std::deque<Site>& sites() const { return sites_; }
  // Links the parent to the site of the descent. False if there is no room for another site.
  bool add(const Site& parent, int side, const Descent& descent);

 private:
  size_t most_sites_;
  std::deque<Site> sites_;
  std::map<std::tuple<int, uint32_t, Term>, Site*> known_;
};

}  // namespace jsw::diff
