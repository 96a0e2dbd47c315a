#include "regex/automata/alphabet.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "base/budget.h"

namespace jsw::regex {
namespace {

constexpr uint32_t kFirstInterned = 2;

// clang-format off
constexpr auto kPreference = std::to_array<Range>({
    // Printable ASCII.
    {'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'-', '-'}, {'_', '_'}, {'.', '.'}, {'/', '/'}, {'!', ','},
    {':', '@'}, {'[', '^'}, {'`', '`'}, {'{', '~'}, {' ', ' '},
    // Other characters, from the accented letters on.
    {0xC0, 0x2027}, {0x202A, 0xD7FF}, {0xA1, 0xBF}, {0xA0, 0xA0}, {0x10000, kLastCodePoint},
    {0xE000, 0xFFFF},
    // Control characters and line separators.
    {'\t', '\n'}, {0x01, 0x08}, {0x0B, 0x1F}, {0x7F, 0x9F}, {0x2028, 0x2029},
    // What jsonb cannot hold.
    {0, 0}, kSurrogates,
});
// clang-format on
static_assert(kPreference[(kPrintable >> kPointBits) - 1].first == ' ');
static_assert(kPreference[kStorable >> kPointBits].first == 0);
static_assert(std::accumulate(kPreference.begin(), kPreference.end(), char32_t{0},
                              [](char32_t sum, Range range) {
                                return sum + range.last - range.first + 1;
                              }) == kLastCodePoint + 1);
static_assert(kPreference.size() == kEveryCharacter >> kPointBits);

constexpr char32_t kHalf = kAsciiSize / 2;

std::array<uint64_t, 2> halves_of(const AsciiSet& set) {
  return {(set & AsciiSet(UINT64_MAX)).to_ullong(), (set >> kHalf).to_ullong()};
}

uint64_t hash_of(std::span<const Range> ranges) {
  uint64_t hash = 0;
  for (const Range range : ranges)
    hash = mix(hash, uint64_t{range.first} << kPointBits | range.last);
  return hash;
}

}  // namespace

std::span<const Range> Alphabet::ranges(uint32_t rest) const {
  if (rest >= kFirstInterned) return rests_[rest - kFirstInterned].ranges;
  return {&kBeyondAscii, rest == CharClass::kAll ? size_t{1} : 0};
}

uint32_t Alphabet::intern(std::span<const Range> wanted) {
  if (wanted.empty()) return CharClass::kNone;
  if (wanted.front() == kBeyondAscii) return CharClass::kAll;
  poll(static_cast<int64_t>(wanted.size()));
  // Of a set and its complement, the one that lacks U+0080 is looked up.
  CharSet complement{{}, {wanted.begin(), wanted.end()}};
  complement.negate();
  const uint32_t flipped = wanted.front().first == kAsciiSize ? 1 : 0;
  std::array<std::span<const Range>, 2> pair{wanted, complement.ranges};
  if (flipped != 0) std::swap(pair[0], pair[1]);

  uint64_t key = hash_of(pair[0]);
  for (auto found = numbers_.find(key); found != numbers_.end(); found = numbers_.find(++key)) {
    if (std::ranges::equal(ranges(found->second), pair[0])) return found->second ^ flipped;
  }
  const auto number = static_cast<uint32_t>(kFirstInterned + rests_.size());
  rests_.insert(rests_.end(), {{arena_.copy(pair[0]), hash_of(pair[0])},
                               {arena_.copy(pair[1]), hash_of(pair[1])}});
  numbers_.emplace(key, number);
  return number ^ flipped;
}

uint32_t Alphabet::intersect_ranges(uint32_t a, uint32_t b) {
  const auto left = ranges(a);
  const auto right = ranges(b);
  if (left.back().last < right.front().first || right.back().last < left.front().first) {
    return CharClass::kNone;
  }
  const uint64_t key = uint64_t{std::min(a, b)} << 32 | std::max(a, b);
  if (const auto found = intersections_.find(key); found != intersections_.end()) {
    return found->second;
  }
  poll(static_cast<int64_t>(left.size() + right.size()));
  std::vector<Range> common;
  for (size_t i = 0, j = 0; i < left.size() && j < right.size();) {
    const Range both{std::max(left[i].first, right[j].first),
                     std::min(left[i].last, right[j].last)};
    if (both.first <= both.last) common.push_back(both);
    ++(left[i].last < right[j].last ? i : j);
  }
  return intersections_.emplace(key, intern(common)).first->second;
}

CharClass Alphabet::make(const AsciiSet& ascii, std::span<const Range> beyond_ascii) {
  return {ascii, intern(beyond_ascii)};
}

CharClass Alphabet::make(Range range) {
  CharSet set;
  set.add(range);
  return make(set.ascii, set.ranges);
}

CharClass Alphabet::make(Repertoire repertoire) {
  CharSet set;
  for (const Range range : std::span(kPreference).first(repertoire >> kPointBits)) set.add(range);
  set.tidy();
  return make(set.ascii, set.ranges);
}

char32_t Alphabet::member(const CharClass& chars) const {
  const auto [low, high] = halves_of(chars.ascii);
  if (low != 0) return static_cast<char32_t>(std::countr_zero(low));
  if (high != 0) return kHalf + static_cast<char32_t>(std::countr_zero(high));
  return ranges(chars.rest).front().first;
}

Rank Alphabet::best(const CharClass& chars, Rank from) const {
  const auto rest = ranges(chars.rest);
  char32_t least = point_of(from);
  for (Rank place = from >> kPointBits; place < kPreference.size(); ++place, least = 0) {
    const Range range = kPreference[place];
    char32_t point = std::max(least, range.first);
    for (; point <= range.last && point < kAsciiSize; ++point) {
      if (chars.ascii[point]) return place << kPointBits | point;
    }
    if (point > range.last) continue;
    const auto found = std::partition_point(rest.begin(), rest.end(),
                                            [&](Range member) { return member.last < point; });
    if (found != rest.end() && found->first <= range.last) {
      return place << kPointBits | std::max(point, found->first);
    }
  }
  return kNoRank;
}

uint64_t Alphabet::size(const CharClass& chars) const {
  uint64_t size = chars.ascii.count();
  for (const Range range : ranges(chars.rest)) size += range.last - range.first + 1;
  return size;
}

uint64_t Alphabet::hash(const CharClass& chars) const {
  const auto [low, high] = halves_of(chars.ascii);
  const uint64_t rest =
      chars.rest < kFirstInterned ? chars.rest : rests_[chars.rest - kFirstInterned].hash;
  return mix(mix(rest, low), high);
}

}  // namespace jsw::regex
