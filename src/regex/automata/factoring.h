// Large unions as tries. With the common beginnings of its alternatives taken out, a union of words
// has derivatives of a few parts each, like the states of Aho and Corasick, and not one per word.
#pragma once

#include "regex/automata/terms.h"

namespace jsw::regex {

// The same language as any_of().
const Term* factored_union(Terms& terms, Items alternatives);

}  // namespace jsw::regex
