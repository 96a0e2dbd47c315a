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

namespace jsw::rewriting {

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

// What the subschemas of a state say about the members of an object.
struct Declarations {
  std::set<std::string_view> names;
  std::map<std::string_view, const regex::Pattern*> patterns;
  std::vector<json::Value> constants;  // a document that is spelled out declares all that it holds
  bool closes = false;
  bool keeps_others = false;
};

Declarations declarations(const State& state);

// Whether the keyword names a member or matches one by pattern.
bool declares(const schema::Keyword& keyword);
// Whether it declares members, lists whole containers, or has subschemas for members or items.
bool shapes_outline(const schema::Keyword& keyword);

}  // namespace jsw::rewriting
