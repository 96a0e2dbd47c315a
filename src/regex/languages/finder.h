// Finds one string of a term, or proves that it has none.
//
// A short search settles nearly every question. The rest get easier questions first, whose answers
// carry over, and then longer and longer searches.
#pragma once

#include "regex/languages/search.h"

namespace jsw::regex {

// Never gives up: throws Fault::TooLarge instead.
Outcome find(Derivatives& derivatives, const Term* whole, const Goal& goal);

// The same for a state inside a string, but it gives up early.
Outcome probe(Derivatives& derivatives, const Term* state, const Goal& goal);

}  // namespace jsw::regex
