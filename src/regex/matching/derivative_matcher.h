// The matcher that takes any regular pattern, and never backtracks.
//
// One pass over the text, by derivatives, finds every position where a match can end. A
// lookbehind gets a pass of its own, and a lookahead one from the other end, so the pattern around
// them only looks up whether they hold at a position. Counted repeats are not written out.
#pragma once

#include <cstddef>
#include <string_view>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

inline constexpr size_t kDerivativeCacheBytes = size_t{4} << 20;

// A back-reference counts as any string, so for a pattern that has one only `false` is an answer.
// Derivatives are forgotten whenever they have grown by `cache_bytes`.
bool match_by_derivatives(const Syntax& syntax, std::string_view text,
                          size_t cache_bytes = kDerivativeCacheBytes);

}  // namespace jsw::regex
