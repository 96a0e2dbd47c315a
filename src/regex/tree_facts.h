// What can be read off the tree of a pattern, with no automaton.
#pragma once

#include "regex/syntax.h"

namespace jsw::regex {

// The first item of a sequence, after a leading ^[\s\S]*, which only spells out the search.
NodeId first_searched(const Syntax& syntax, const Node& sequence);

// Whether the group has captured whenever the reference is reached.
bool surely_captured(const Syntax& syntax, NodeId group, NodeId reference);

// True only if two patterns match the same strings, because they differ in nothing but spelling.
bool same_pattern(const Syntax& a, const Syntax& b);

}  // namespace jsw::regex
