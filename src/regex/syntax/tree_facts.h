// What can be read off the tree of a pattern, with no automaton.
#pragma once

#include <string>
#include <vector>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

// The first item of a sequence, after a leading ^[\s\S]*, which only spells out the search.
NodeId first_searched(const Syntax& syntax, const Node& sequence);

// A text with which every string that the pattern matches begins.
std::string literal_prefix(const Syntax& syntax);

// Whether the group has captured whenever the reference is reached.
bool surely_captured(const Syntax& syntax, NodeId group, NodeId reference);

// The node of each group.
std::vector<NodeId> group_nodes(const Syntax& syntax);

struct FiniteGroup {
  uint32_t group;
  std::vector<std::string> values;
};

// Groups like the one in (["']).*\1, which are referred to, capture once, and have so few values
// that the pattern can be written out for each. All the combinations together are few.
std::vector<FiniteGroup> finite_groups(const Syntax& syntax);

// True only if two patterns match the same strings, because they differ in nothing but spelling.
bool same_pattern(const Syntax& a, const Syntax& b);

}  // namespace jsw::regex
