// Translated on demand, each subschema is a variable of its own, so two copies of one assertion are
// two atoms, and the search has to learn that they agree. Inlining the variables makes them one.
#pragma once

#include "algebra/terms.h"

namespace jsw::algebra {

// An equal formula with fewer atoms, or else the formula itself.
Formula merge_equal_atoms(Terms& terms, Formula formula);

}  // namespace jsw::algebra
