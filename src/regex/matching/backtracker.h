// The matcher that ECMA-262 describes, run on the tree itself. It needs no preparation, so it is
// tried first, and it alone knows back-references. It can take exponential time, so it counts
// steps.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/truth.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex {

// Takes what it spends from `steps_left`, and gives Unknown if they run out, or if it has
// too many ways back to remember.
Truth backtrack(const Syntax& syntax, std::string_view text, int64_t& steps_left);

}  // namespace jsw::regex
