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

inline constexpr char32_t kFirstAstral = 0x10000;
inline constexpr int kSurrogateBits = 10;

constexpr char32_t join_surrogates(char32_t high, char32_t low) {
  return kFirstAstral + ((high - kHighSurrogates.first) << kSurrogateBits) +
         (low - kLowSurrogates.first);
}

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
  void remove(const CharSet& other);
  void clear();

  bool empty() const { return ascii.none() && ranges.empty(); }
  // Of tidy sets.
  bool operator==(const CharSet&) const = default;

  AsciiSet ascii;
  std::vector<Range> ranges;  // beyond ASCII
};

inline CharSet operator~(CharSet set) {
  set.negate();
  return set;
}
inline CharSet operator|(CharSet set, const CharSet& other) {
  set.add(other);
  set.tidy();
  return set;
}
inline CharSet operator-(CharSet set, const CharSet& other) {
  set.remove(other);
  return set;
}

// From the first and the last character of each range, as in "09af".
CharSet set_of(std::u32string_view bounds);

// The sets of ECMA-262's dot, and of its \d, \D, \s, \S, \w or \W.
CharSet dot_set();
CharSet escape_set(char letter);

// The set of [:name:], in ASCII.
std::optional<CharSet> posix_set(std::string_view name);

}  // namespace jsw::regex
