// The steps that rewrite a Perl pattern, in this order, to one that matches the same strings and
// has only what ECMA-262 has. Each refuses by name what it cannot rewrite exactly.
#pragma once

#include <span>

#include "regex/perl/expression.h"

namespace jsw::regex::perl {

// The parser meets a reference before it knows all groups, so it gives it the index of one of
// these.
struct Target {
  uint32_t number;
  const Expression* group;  // the first of that number
  bool is_unique;
};

// Writes each call out, and gives references and conditions the numbers of their groups.
const Expression* inline_calls(Expressions& expressions, const Expression* root,
                               std::span<const Target> targets);

// Removes conditions, and leaves only references whose groups have surely captured.
const Expression* settle_captures(Expressions& expressions, const Expression* root);

const Expression* remove_atomic_groups(Expressions& expressions, const Expression* root);

Syntax to_tree(const Expression* root);

}  // namespace jsw::regex::perl
