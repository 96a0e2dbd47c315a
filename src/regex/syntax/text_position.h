// Moving and looking about in a text, for the matchers. A position is the index of a byte.
#pragma once

#include <string_view>

#include "base/utf8.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex {

// Reads the code point after `at`, or the one before it, and moves over it.
inline char32_t step(std::string_view text, size_t& at, bool backward) {
  if (!backward) return read_code_point(text, at);
  for (--at; at > 0 && is_continuation_byte(text[at]);) --at;
  size_t start = at;
  return read_code_point(text, start);
}

// For Begin, End and WordBoundary.
inline bool anchor_holds(const Node& anchor, std::string_view text, size_t at) {
  if (anchor.op != Op::WordBoundary) return at == (anchor.op == Op::Begin ? 0 : text.size());
  const auto is_word = [&](size_t index) {
    const auto byte = static_cast<unsigned char>(text[index]);
    return byte < kAsciiSize && word_characters().test(byte);
  };
  return ((at > 0 && is_word(at - 1)) != (at < text.size() && is_word(at))) != anchor.negated;
}

}  // namespace jsw::regex
