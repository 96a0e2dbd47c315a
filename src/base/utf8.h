// Strings are UTF-8. A lone surrogate, which JSON text can spell, is encoded like any code point.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "base/bytes.h"

namespace jsw {

constexpr bool is_continuation_byte(char byte) { return (byte & 0xC0) == 0x80; }

inline size_t count_code_points(std::string_view text) {
  size_t count = 0;
  for_each_slice(text, [&](size_t /*offset*/, std::string_view slice) {
    for (const char byte : slice) count += is_continuation_byte(byte) ? 0 : 1;
  });
  return count;
}

// Reads the code point at `at` and moves past it. The text must be well formed.
inline char32_t read_code_point(std::string_view text, size_t& at) {
  const auto lead = static_cast<unsigned char>(text[at++]);
  if (lead < 0x80) return lead;
  int more = lead >= 0xF0 ? 3 : (lead >= 0xE0 ? 2 : 1);
  char32_t point = lead & (0x3F >> more);
  for (; more > 0 && at < text.size(); --more) point = point << 6 | (text[at++] & 0x3F);
  return point;
}

inline void append_code_point(std::string& text, char32_t point) {
  if (point < 0x80) {
    text.push_back(static_cast<char>(point));
    return;
  }
  int more = point >= 0x10000 ? 3 : (point >= 0x800 ? 2 : 1);
  text.push_back(static_cast<char>((0xFF80 >> more) | (point >> (6 * more))));
  while (more-- > 0) text.push_back(static_cast<char>(0x80 | ((point >> (6 * more)) & 0x3F)));
}

}  // namespace jsw
