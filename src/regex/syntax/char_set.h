// Sets of code points while a pattern is read. Nearly all of a real pattern is ASCII, so that part
// is a mask, and only the rest is a list of ranges.
#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace jsw::regex {

inline constexpr char32_t kAsciiSize = 0x80;
inline constexpr char32_t kLastCodePoint = 0x10FFFF;

using AsciiSet = std::bitset<kAsciiSize>;

struct Range {
  char32_t first;
  char32_t last;
  bool operator==(const Range&) const = default;
};

inline constexpr Range kBeyondAscii{kAsciiSize, kLastCodePoint};
inline constexpr Range kHighSurrogates{0xD800, 0xDBFF};
inline constexpr Range kLowSurrogates{0xDC00, 0xDFFF};
inline constexpr Range kSurrogates{kHighSurrogates.first, kLowSurrogates.last};

constexpr bool contains(Range range, char32_t point) {
  return range.first <= point && point <= range.last;
}
// The ranges must be sorted and disjoint.
bool contains(std::span<const Range> ranges, char32_t point);

inline AsciiSet ascii_range(char32_t first, char32_t last) {
  return ~AsciiSet() >> (kAsciiSize - 1 - (last - first)) << first;
}

inline AsciiSet word_characters() {
  return ascii_range('a', 'z') | ascii_range('A', 'Z') | ascii_range('0', '9').set('_');
}

struct CharSet {
  void add(Range range);
  void add(char32_t point) {
    if (point < kAsciiSize) {
      ascii.set(point);
    } else {
      ranges.push_back({point, point});
    }
  }
  void add(const CharSet& other);
  // Sorts the ranges and joins those that touch.
  void tidy();
  void negate();
  void clear();

  AsciiSet ascii;
  std::vector<Range> ranges;  // beyond ASCII
};

// The set of \d, \D, \s, \S, \w or \W.
CharSet escape_set(char letter);

// The set of \p{name}, if ECMA-262 has a property of exactly that spelling.
std::optional<CharSet> property_set(std::string_view name);

bool can_start_group_name(char32_t point);
bool can_continue_group_name(char32_t point);

}  // namespace jsw::regex
