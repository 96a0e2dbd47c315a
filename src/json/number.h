// Exact decimals: significand × 10^exponent, with no trailing zero in the significand, so that each
// number has one form and 1.0 is the integer 1. Up to 18 digits sit in the value; more go to GMP.
// Arithmetic is in json/rational.h.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/arena.h"

namespace jsw::json {

struct LongSignificand;

class Number {
 public:
  constexpr Number() = default;

  // The significand must have at most 18 digits.
  static Number of(int64_t significand, int32_t exponent = 0);
  // Reads a number in JSON's grammar, with leading zeros allowed.
  static Number parse(std::string_view text, Arena& arena);

  int sign() const;
  bool is_integer() const { return exponent_ >= 0; }
  bool is_multiple_of(Number divisor) const;  // the divisor must be positive
  // A non-negative integer as a count, or `cap` if it is larger.
  uint64_t count_up_to(uint64_t cap) const;
  // Whether PostgreSQL's numeric can hold it.
  bool fits_numeric() const;

  int32_t exponent() const { return exponent_; }
  bool is_long() const { return is_long_; }
  int64_t short_significand() const { return short_; }
  const LongSignificand& long_significand() const { return *long_; }
  std::string digits() const;  // of the significand, without its sign
  int64_t digit_count() const;

  std::string text() const;  // plain notation, unless that needs many zeros
  uint64_t hash() const;
  Number copy(Arena& arena) const;

  friend std::strong_ordering operator<=>(Number a, Number b);
  friend bool operator==(Number a, Number b) { return std::is_eq(a <=> b); }

 private:
  friend class Value;

  union {
    int64_t short_ = 0;
    const LongSignificand* long_;
  };
  int32_t exponent_ = 0;
  bool is_long_ = false;
};

}  // namespace jsw::json
