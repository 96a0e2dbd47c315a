// What is known about the lengths of a language with no search: they all lie in the progression
// min, min + stride, ... up to max. For most real patterns every one of those is attained, so a
// question about a length of a billion is a division.
#pragma once

#include <cstdint>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

// Longer than any length that can be asked for. A greater minimum is kept as this, and a greater
// maximum as kNoLimit, so both are still bounds.
inline constexpr uint64_t kHugeLength = uint64_t{1} << 63;

// These stop at kNoLimit.
inline uint64_t saturating_add(uint64_t a, uint64_t b) {
  uint64_t sum = 0;
  return __builtin_add_overflow(a, b, &sum) ? kNoLimit : sum;
}
inline uint64_t saturating_multiply(uint64_t a, uint64_t b) {
  uint64_t product = 0;
  return __builtin_mul_overflow(a, b, &product) ? kNoLimit : product;
}

// The lengths that are asked for.
struct Window {
  // What is left of it after so many characters, which must not be more than `max`.
  Window after(uint64_t length) const {
    return {min > length ? min - length : 0, max == kNoLimit ? max : max - length};
  }

  uint64_t min = 0;
  uint64_t max = kNoLimit;
};

struct Lengths {
  // The lengths that surely have a string. Each claim implies those before it.
  enum class Attained : uint8_t { Unknown, Shortest, All };
  static_assert(Attained::Unknown < Attained::Shortest && Attained::Shortest < Attained::All);

  static Lengths exactly(uint64_t length, Attained attained) {
    return {length, length, 0, attained};
  }
  static Lengths none() { return {kNoLimit, 0, 1}; }

  bool is_fixed() const { return min == max; }
  bool is_none() const { return min > max; }
  // The least length of the progression in the window, or kNoLimit.
  uint64_t first_in(Window window) const;
  bool meets(Window window) const { return first_in(window) != kNoLimit; }
  bool surely_has(uint64_t length) const;

  uint64_t min = 0;
  uint64_t max = kNoLimit;
  uint64_t stride = 1;  // 0 if the length is fixed
  Attained attained = Attained::Unknown;
};

// No argument may be none.
Lengths concatenation(const Lengths& a, const Lengths& b);
Lengths repetition(const Lengths& body, uint64_t min, uint64_t max);
Lengths union_of(const Lengths& a, const Lengths& b);
Lengths intersection(const Lengths& a, const Lengths& b);

}  // namespace jsw::regex
