#include "regex/automata/lengths.h"

#include <algorithm>
#include <numeric>

namespace jsw::regex {
namespace {

using enum Lengths::Attained;

uint64_t common_stride(uint64_t a, uint64_t b) { return a == 1 || b == 1 ? 1 : std::gcd(a, b); }

Lengths bounded(Lengths lengths) {
  if (lengths.min >= kHugeLength)
    return {kHugeLength, kNoLimit, 1, std::min(lengths.attained, Shortest)};
  if (lengths.max >= kHugeLength) lengths.max = kNoLimit;
  if (lengths.is_fixed())
    return Lengths::exactly(lengths.min, lengths.attained == Unknown ? Unknown : All);
  return lengths;
}

// Whether the lengths are all attained, and leave no gap in a progression of that stride.
bool fills(const Lengths& lengths, uint64_t stride) {
  return lengths.attained == All && (lengths.is_fixed() || lengths.stride == stride);
}

}  // namespace

uint64_t Lengths::first_in(Window window) const {
  uint64_t first = std::max(min, window.min);
  if (stride > 1) first = saturating_add(first, (stride - (first - min) % stride) % stride);
  return first <= std::min(max, window.max) ? first : kNoLimit;
}

bool Lengths::surely_has(uint64_t length) const {
  return attained == All ? meets({length, length}) : attained == Shortest && length == min;
}

Lengths concatenation(const Lengths& a, const Lengths& b) {
  const uint64_t stride = common_stride(a.stride, b.stride);
  const auto most = fills(a, stride) && fills(b, stride) ? All : Shortest;
  return bounded({saturating_add(a.min, b.min), saturating_add(a.max, b.max), stride,
                  std::min({a.attained, b.attained, most})});
}

Lengths repetition(const Lengths& body, uint64_t min, uint64_t max) {
  const uint64_t stride = min == max ? body.stride : common_stride(body.stride, body.min);
  // The gap between the lengths of k and of k + 1 rounds is widest for the least k.
  const uint64_t next_start = saturating_multiply(min + 1, body.min);
  const bool rounds_touch =
      min == max || (next_start < kHugeLength &&
                     next_start <= saturating_add(saturating_multiply(min, body.max), stride));
  const auto otherwise = min == 0 ? Shortest : std::min(body.attained, Shortest);
  return bounded({saturating_multiply(min, body.min), saturating_multiply(max, body.max), stride,
                  fills(body, stride) && rounds_touch ? All : otherwise});
}

Lengths union_of(const Lengths& a, const Lengths& b) {
  if (b.min < a.min || (b.min == a.min && b.attained > a.attained)) return union_of(b, a);
  const uint64_t stride = common_stride(common_stride(a.stride, b.stride), b.min - a.min);
  const bool gapless =
      fills(a, stride) &&
      (b.max <= a.max || (fills(b, stride) && b.min <= saturating_add(a.max, stride)));
  return bounded(
      {a.min, std::max(a.max, b.max), stride, gapless ? All : std::min(a.attained, Shortest)});
}

// Keeps the coarser progression, cut to the bounds of the other.
Lengths intersection(const Lengths& a, const Lengths& b) {
  if (b.stride > a.stride) return intersection(b, a);
  const Window both{a.first_in({b.min, b.max}), std::min(a.max, b.max)};
  if (both.min == kNoLimit || !b.meets(both)) return Lengths::none();
  return bounded({both.min, both.max, a.stride});
}

}  // namespace jsw::regex
