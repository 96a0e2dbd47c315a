// Writes a tree as an ECMA-262 pattern of the `u` grammar, in ASCII, whatever it was read from.
// It has no modifiers, but for a back-reference that ignores case, which nothing else can say.
#pragma once

#include <string>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

// Groups capture only if the pattern has a back-reference, and have no names.
std::string print(const Syntax& syntax);

}  // namespace jsw::regex
