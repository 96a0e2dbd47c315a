// Finds one string of a term, or proves that it has none.
//
// A short search settles nearly every question. After it come one from the other end, an
// over-approximation, which may prove that there is no string, an under-approximation, which may
// find one, and longer searches.
#pragma once

#include "regex/languages/search.h"

namespace jsw::regex {

// Never gives up: throws Fault::TooLarge instead.
Outcome find(Derivatives& derivatives, const Term* suffix, const Query& query);

// The same for a state inside a string, but it gives up early.
Outcome probe(Derivatives& derivatives, const Term* state, const Query& query);

// The term of the same strings read backward, or null if it has an assertion.
const Term* reversed(Terms& terms, const Term* suffix);

}  // namespace jsw::regex
