// The matcher that takes any regular pattern, and never backtracks.
//
// One pass over the text, by derivatives, finds every place where a piece of the pattern can end. A
// lookbehind is such a pass, and a lookahead is one from the other end; to the piece around them
// they are then plain facts about each position. Repeats stay numbers.
#pragma once

#include <cstddef>
#include <string_view>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

inline constexpr size_t kSweepCacheBytes = size_t{4} << 20;

// A back-reference counts as any string, so for a pattern that has one only `false` is an answer.
// Derivatives are forgotten whenever they have grown by `cache_bytes`.
bool sweep(const Syntax& syntax, std::string_view text, size_t cache_bytes = kSweepCacheBytes);

}  // namespace jsw::regex
