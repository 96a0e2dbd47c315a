#include "regex/syntax/char_set.h"

#include <algorithm>
#include <array>

#include "base/budget.h"

namespace jsw::regex {
namespace {

// clang-format off
constexpr auto kWhiteSpace = std::to_array<Range>({
    {0x09, 0x0D}, {0x20, 0x20}, {0xA0, 0xA0}, {0x1680, 0x1680}, {0x2000, 0x200A}, {0x2028, 0x2029},
    {0x202F, 0x202F}, {0x205F, 0x205F}, {0x3000, 0x3000}, {0xFEFF, 0xFEFF},
});
// clang-format on

}  // namespace

bool contains(std::span<const Range> ranges, char32_t point) {
  const auto found = std::lower_bound(ranges.begin(), ranges.end(), point,
                                      [](Range range, char32_t p) { return range.last < p; });
  return found != ranges.end() && found->first <= point;
}

void CharSet::add(Range range) {
  if (range.first < kAsciiSize) {
    ascii |= ascii_range(range.first, std::min<char32_t>(range.last, kAsciiSize - 1));
  }
  if (range.last >= kAsciiSize) ranges.push_back({std::max(range.first, kAsciiSize), range.last});
}

void CharSet::add(const CharSet& other) {
  ascii |= other.ascii;
  ranges.insert(ranges.end(), other.ranges.begin(), other.ranges.end());
}

void CharSet::tidy() {
  if (ranges.size() < 2) return;
  const auto is_before = [](Range a, Range b) {
    poll();
    return a.first < b.first;
  };
  if (!std::ranges::is_sorted(ranges, is_before)) std::ranges::sort(ranges, is_before);
  size_t kept = 0;
  for (const Range range : ranges) {
    if (range.first > ranges[kept].last + 1) ranges[++kept] = range;
    ranges[kept].last = std::max(ranges[kept].last, range.last);
  }
  ranges.resize(kept + 1);
}

void CharSet::negate() {
  tidy();
  ascii.flip();
  size_t kept = 0;
  char32_t next = kAsciiSize;
  for (const Range range : ranges) {
    if (range.first > next) ranges[kept++] = {next, range.first - 1};
    next = range.last + 1;
  }
  ranges.resize(kept);
  if (next <= kLastCodePoint) ranges.push_back({next, kLastCodePoint});
}

void CharSet::remove(const CharSet& other) {
  poll(static_cast<int64_t>(ranges.size() + other.ranges.size()));
  negate();
  add(other);
  negate();
}

void CharSet::clear() {
  ascii.reset();
  ranges.clear();
}

CharSet set_of(std::u32string_view bounds) {
  CharSet set;
  for (size_t i = 0; i + 1 < bounds.size(); i += 2) set.add({bounds[i], bounds[i + 1]});
  set.tidy();
  return set;
}

CharSet dot_set() { return ~set_of(U"\n\n\r\r\u2028\u2029"); }

std::optional<CharSet> posix_set(std::string_view name) {
  using namespace std::string_view_literals;
  constexpr auto kClasses = std::to_array<std::pair<std::string_view, std::u32string_view>>({
      {"alnum", U"09AZaz"},
      {"alpha", U"AZaz"},
      {"ascii", U"\0\x7f"sv},
      {"blank", U"\t\t  "},
      {"cntrl", U"\0\x1f\x7f\x7f"sv},
      {"digit", U"09"},
      {"graph", U"!~"},
      {"lower", U"az"},
      {"print", U" ~"},
      {"punct", U"!/:@[`{~"},
      {"space", U"\t\r  "},
      {"upper", U"AZ"},
      {"word", U"09AZaz__"},
      {"xdigit", U"09AFaf"},
  });
  for (const auto& [known, bounds] : kClasses) {
    if (known == name) return set_of(bounds);
  }
  return std::nullopt;
}

CharSet escape_set(char letter) {
  CharSet set;
  if (letter == 'd' || letter == 'D') {
    set.ascii = ascii_range('0', '9');
  } else if (letter == 'w' || letter == 'W') {
    set.ascii = word_characters();
  } else {
    set.ranges.reserve(kWhiteSpace.size());
    for (const Range range : kWhiteSpace) set.add(range);
  }
  if (letter < 'a') set.negate();
  return set;
}

}  // namespace jsw::regex
