// What simplifying needs to know about the nodes of one schema, from their keywords alone.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "schema/applicable.h"
#include "schema/schema.h"

namespace jsw::rewriting {

// The members and items that a subschema with an `unevaluated` keyword evaluates before that.
struct Evaluated {
  enum class Extent : uint8_t {
    Listed,  // those below, for every valid value: the keyword can be spelled without annotations
    Everything,  // so the keyword is idle
    Varying,     // it depends on which branches hold
  };

  Extent extent = Extent::Listed;
  std::set<std::string_view> names;
  std::map<std::string_view, const regex::Pattern*> patterns;
  size_t items = 0;
};

// `kind` is one of the two `unevaluated` kinds.
Evaluated evaluated_by(const schema::Node& node, schema::Kind kind);

// The kinds that evaluate something for that keyword.
uint64_t evaluating_kinds(schema::Kind kind);

// For a schema whose root asserts nothing, and so is there for its `$defs`: those, by name.
std::map<std::string_view, const schema::Node*> kept_definitions(const schema::Schema& schema);

class Facts {
 public:
  // `outline` is the root of the outline of a closed schema, or null.
  Facts(const schema::Schema& schema, const schema::Node* outline);

  struct OfNode {
    uint32_t uses = 0;
    bool is_definition = false;  // it keeps a name, and its uses stay references where they can
    bool is_outline = false;
    bool is_annotated = false;   // by its own keywords
    bool is_documented = false;  // it or something below it is annotated
    bool is_observed = false;    // a Varying `unevaluated` keyword depends on what it evaluates
  };

  const OfNode& operator[](const schema::Node* node) const { return nodes_[node->id]; }

 private:
  std::vector<OfNode> nodes_;
};

}  // namespace jsw::rewriting
