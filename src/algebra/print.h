// The not-eliminated algebra as text, in the paper's vocabulary:
//
//   root = type(Obj) and req("id") and props("id" : type(Num)) and props("next" : root)
//
// Every operator but `type` and `enum` holds for the values of other types. Positions count from 1.
#pragma once

#include <string>

#include "algebra/terms.h"
#include "schema/schema.h"

namespace jsw::algebra {

// One definition a line, beginning with `root`.
std::string print(const schema::Schema& schema);

// The largest count that meets the complement of a counting atom, in the terms' arena.
json::Number count_below(Terms& terms, const Node& counting);

}  // namespace jsw::algebra
