// `oneOf` in terms of and and or: some arm holds, and no two do. Listing the pairs would take n²
// terms. Halving takes n log n, and a tagged union needs only the pairs that share a tag.
#pragma once

#include "algebra/terms.h"

namespace jsw::algebra {

// Looks into variables, so it is for the search and not for translation.
Formula expand_one_of(Terms& terms, const Node& one_of);

}  // namespace jsw::algebra
