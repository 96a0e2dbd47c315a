// `oneOf` in terms of and and or: some arm holds, and no two do. Listing the pairs would take n²
// terms. Halving takes n log n, and a union that is told apart by an axis, or by the names of
// closed objects, needs only the pairs that this leaves.
#pragma once

#include "algebra/terms.h"

namespace jsw::algebra {

// Looks into variables, so it is for the search and not for translation.
Formula expand_one_of(Terms& terms, const Node& one_of);

}  // namespace jsw::algebra
