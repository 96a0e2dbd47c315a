// The kinds of place that a schema's documents have, found by a subset construction: two places are
// of one kind if the same subschemas can apply there. Each is worked out when it is first asked
// for.
#pragma once

#include <optional>

#include "questions/closing/declarations.h"
#include "regex/languages.h"
#include "schema/schema.h"

namespace jsw::questions {

class Places {
 public:
  // Counts up from zero. Nothing stands for a place at and below which every member may occur.
  using Id = std::optional<uint32_t>;

  // The names that match the same patterns, less those declared by name that lead elsewhere.
  struct Region {
    regex::Language names;
    std::vector<std::string_view> except;
    Id place;
  };

  struct Contents {
    Declarations declared;
    std::set<std::string_view> withheld;                   // some of the declared names
    std::vector<std::pair<std::string_view, Id>> members;  // one for each declared name
    std::vector<Region> regions;                           // only those with a place
    Id other_members;
    std::vector<Id> tuple;
    Id other_items;
  };

  Places(const schema::Schema& schema, bool declared_members);

  // The root of the documents of a subschema.
  Id root_of(const schema::Node& node) { return id_of({{&node}}); }
  // Throws Fault::TooLarge if the patterns of one place overlap in very many ways.
  Contents contents(uint32_t id);
  size_t size() const { return keys_.size(); }

 private:
  using Key = std::pair<State, std::set<std::string_view>>;  // with the withheld names

  bool may_restrict(const State& state) const;
  Id id_of(const State& seeds);
  void add_members(const State& state, Contents& contents);
  void add_regions(const State& state, Contents& contents);

  bool declared_members_;
  std::vector<bool> reaches_restriction_;  // by node
  std::map<Key, uint32_t> ids_;
  std::vector<const Key*> keys_;
  regex::Languages languages_;
};

}  // namespace jsw::questions
