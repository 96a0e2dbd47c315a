// Classes of code points, with set operations cheap enough to do at every derivative, and the order
// in which a witness prefers characters.
#pragma once

#include <tsl/robin_map.h>

#include <cstdint>
#include <span>
#include <vector>

#include "base/arena.h"
#include "base/hash.h"
#include "regex/syntax/char_set.h"

namespace jsw::regex {

// A code point, with its place in the order of preference in the bits above it.
using Rank = uint32_t;
inline constexpr int kPointBits = 21;
inline constexpr Rank kNoRank = UINT32_MAX;

constexpr char32_t point_of(Rank rank) { return rank & ((1U << kPointBits) - 1); }

// A repertoire is the characters that rank below it. Each holds the one before.
using Repertoire = Rank;
inline constexpr Repertoire kPrintable = 13U << kPointBits;  // in ASCII
inline constexpr Repertoire kStorable = 24U << kPointBits;   // in jsonb
inline constexpr Repertoire kEveryCharacter = 26U << kPointBits;

// The part beyond ASCII is interned. Flipping the last bit of its number gives its complement.
struct CharClass {
  static constexpr uint32_t kNone = 0;
  static constexpr uint32_t kAll = 1;

  bool empty() const { return rest == kNone && ascii.none(); }
  CharClass operator~() const { return {~ascii, rest ^ 1}; }
  bool operator==(const CharClass&) const = default;

  AsciiSet ascii{};
  uint32_t rest = kNone;
};

class Alphabet {
 public:
  CharClass make(const AsciiSet& ascii, std::span<const Range> beyond_ascii);
  CharClass make(Range range);
  CharClass make(Repertoire repertoire);

  CharClass intersect(const CharClass& a, const CharClass& b) {
    return {a.ascii & b.ascii, intersect(a.rest, b.rest)};
  }
  CharClass unite(const CharClass& a, const CharClass& b) { return ~intersect(~a, ~b); }

  bool contains(const CharClass& chars, char32_t point) const {
    return point < kAsciiSize ? chars.ascii[point] : regex::contains(ranges(chars.rest), point);
  }
  CharSet members(const CharClass& chars) const {
    const auto rest = ranges(chars.rest);
    return {chars.ascii, {rest.begin(), rest.end()}};
  }
  // Any member of a class that is not empty.
  char32_t member(const CharClass& chars) const;
  // The best member that ranks `from` or worse, or kNoRank.
  Rank best(const CharClass& chars, Rank from = 0) const;
  uint64_t size(const CharClass& chars) const;
  // Depends on the members alone, not on what was interned before.
  uint64_t hash(const CharClass& chars) const;

 private:
  struct Rest {
    std::span<const Range> ranges;
    uint64_t hash;
  };

  uint32_t intersect(uint32_t a, uint32_t b) {
    if (a == b || b == CharClass::kAll) return a;
    if (a == CharClass::kAll) return b;
    if (a == CharClass::kNone || b == CharClass::kNone || a == (b ^ 1)) return CharClass::kNone;
    return intersect_ranges(a, b);
  }
  uint32_t intersect_ranges(uint32_t a, uint32_t b);
  uint32_t intern(std::span<const Range> wanted);
  std::span<const Range> ranges(uint32_t rest) const;

  Arena arena_;
  std::vector<Rest> rests_;  // from number 2 on
  tsl::robin_map<uint64_t, uint32_t, MixHash> numbers_;
  tsl::robin_map<uint64_t, uint32_t, MixHash> intersections_;
};

}  // namespace jsw::regex
