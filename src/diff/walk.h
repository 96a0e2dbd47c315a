// Walks two versions of a schema at once, and gathers the sites at which one may reject what the
// other accepts. A subschema that is reached twice with the same term is one site, also
// from two roots.
#pragma once

#include <deque>
#include <map>

#include "algebra/translation.h"
#include "diff/site.h"

namespace jsw::diff {

class Versions;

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
  Walk(Versions& versions, int side) : versions_(versions), side_(side) {}

  // The site of two subschemas. It and all the sites below it have been compared.
  const Site& root(const schema::Node& accepting, const schema::Node& rejecting);
  // Links the parent to the site of the descent. False if there is no room for another site.
  bool add(Site& parent, int side, const Descent& descent);

  int side() const { return side_; }

 private:
  bool is_unrolled(const Site& parent, const schema::Node& rejecting,
                   const schema::Node& accepting);

  Versions& versions_;
  int side_;
  std::deque<Site> sites_;
  size_t compared_ = 0;
  std::map<std::tuple<int, uint32_t, Term>, Site*> known_;
  std::map<std::pair<const schema::Node*, const schema::Node*>, int> meetings_;
};

}  // namespace jsw::diff
