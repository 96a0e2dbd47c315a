// From the tree of a pattern to the term of the strings in which it matches.
#pragma once

#include <cstdint>
#include <string_view>

#include "regex/automata/terms.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex {

// A back-reference has no term, unless its group has few values, so the result is a bound on the
// language from one side.
enum class Bound : uint8_t { Upper, Lower };

constexpr Bound opposite(Bound bound) {
  return bound == Bound::Upper ? Bound::Lower : Bound::Upper;
}

const Term* translate(Terms& terms, const Syntax& syntax, Bound bound);

// A guess at some of the language. Where `pins` has a term for a group, the group and the
// references to it are all that term.
const Term* translate_pinned(Terms& terms, const Syntax& syntax, Items pins);

// An upper bound on what a group can capture.
const Term* translate_capture(Terms& terms, const Syntax& syntax, uint32_t group);

const Term* literal(Terms& terms, std::string_view text);

}  // namespace jsw::regex
