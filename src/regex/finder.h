// Finds one string of a term, or proves that it has none.
//
// The searches take a state for each round of a counted repeat, so large counts are taken out
// first. Where the length of the string fixes the count, as in ^x[a-z]{1,4096}$, the count becomes
// a bound on the length. Elsewhere it is widened, which can still prove that there is no string.
#pragma once

#include "regex/search.h"

namespace jsw::regex {

// Never gives up: throws Fault::TooLarge instead.
Outcome find(Derivatives& derivatives, const Term* whole, const Goal& goal);

// The same for a state inside a string, but it gives up early.
Outcome probe(Derivatives& derivatives, const Term* state, const Goal& goal);

}  // namespace jsw::regex
