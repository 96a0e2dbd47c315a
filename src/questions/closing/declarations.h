// The subschemas that can apply at one place in a document, whichever branches hold, and the
// members that they declare there.
#pragma once

#include <compare>
#include <functional>
#include <map>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "schema/node.h"

namespace jsw::questions {

// A subschema under `not` keeps the members that it names, but is no reason to close an object.
struct Applied {
  const schema::Node* node = nullptr;
  bool is_negated = false;

  std::strong_ordering operator<=>(const Applied& other) const {
    return std::pair(node->id, is_negated) <=> std::pair(other.node->id, other.is_negated);
  }
};
using State = std::set<Applied>;

State with_in_place(const State& seeds);
// What can apply to an item or to a member. A member has no name if it stands for a whole region.
State item_state(const State& state, size_t position);
State member_state(const State& state, const std::string_view* name,
                   const std::function<bool(const regex::Pattern&)>& matches);

// For a member of this name. A match that is unknown counts.
State member_state(const State& state, std::string_view name);

// What the subschemas of a state say about the members of an object and the items of an array.
struct Declarations {
  std::set<std::string_view> names;
  std::map<std::string_view, const regex::Pattern*> patterns;
  std::vector<json::Value> constants;  // a document that is spelled out declares all that it holds
  bool closes = false;                 // something is declared outside of `not`
  bool keeps_others = false;           // there is a schema, or a Kubernetes flag, for other members
  size_t tuple_length = 0;             // of the longest `prefixItems`

  bool is_closed() const { return closes && !keeps_others; }
};

// Without `declared_members`, nothing closes.
Declarations declarations(const State& state, bool declared_members = true);

// Whether the keyword names a member or matches one by pattern.
bool declares(const schema::Keyword& keyword);
// Whether the node's own keywords say anything of members or items, or list whole containers.
bool shapes_outline(const schema::Node& node);

// The members that are left out in the schema's `direction`: every choice of branches that declares
// one withholds it, nothing requires it, and it is no tag of a `oneOf`. The state is the seeds with
// their in-place subschemas.
std::set<std::string_view> withheld_names(const State& seeds, const State& state);

inline bool is_container(json::Value value) {
  return value.is(json::Type::Array) || value.is(json::Type::Object);
}

}  // namespace jsw::questions
