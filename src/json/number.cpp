#include "json/number.h"

#include <algorithm>
#include <charconv>
#include <cstdlib>

#include "base/budget.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/limits.h"
#include "json/rational.h"

namespace jsw::json {

// A read-only GMP integer whose limbs are in an arena.
struct LongSignificand {
  __mpz_struct integer;
  int64_t digit_count;
};

namespace {

using Wide = __int128_t;

constexpr int64_t kShortDigits = 18;
constexpr int64_t kNumericWholeDigits = 131072;
constexpr int64_t kNumericFractionDigits = 16383;

constexpr int64_t short_power(int64_t exponent) {
  int64_t power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

[[noreturn]] void refuse_size() {
  throw Error(Fault::TooLarge, "a number has more than 500000 digits");
}

const LongSignificand* store(mpz_srcptr integer, int64_t digit_count, Arena& arena) {
  const auto limbs = arena.copy(std::span(mpz_limbs_read(integer), mpz_size(integer)));
  LongSignificand* stored = arena.make(LongSignificand{{}, digit_count});
  mpz_roinit_n(&stored->integer, limbs.data(),
               mpz_sgn(integer) * static_cast<mp_size_t>(limbs.size()));
  return stored;
}

// significand × 10^(exponent − least)
mpz_class scaled(Number number, int32_t least) {
  poll(number.digit_count());
  const mpz_class significand = number.is_long() ? mpz_class(&number.long_significand().integer)
                                                 : mpz_class(number.short_significand());
  return significand * power_of_ten(number.exponent() - least);
}

}  // namespace

Number Number::of(int64_t significand, int32_t exponent) {
  Number number;
  if (significand == 0) return number;
  for (; significand % 10 == 0; significand /= 10) ++exponent;
  number.short_ = significand;
  number.exponent_ = exponent;
  return number;
}

Number Number::parse(std::string_view text, Arena& arena) {
  const bool negative = text.starts_with('-');
  const size_t marker = std::min(text.find_first_of("eE"), text.size());
  std::string digits;
  int64_t exponent = 0;
  bool in_fraction = false;
  for (const char c : text.substr(0, marker).substr(negative ? 1 : 0)) {
    if (in_fraction) --exponent;
    in_fraction = in_fraction || c == '.';
    if (c != '.' && (c != '0' || !digits.empty())) digits.push_back(c);
  }
  if (digits.empty()) return {};
  for (; digits.back() == '0'; digits.pop_back()) ++exponent;
  if (marker < text.size()) {
    const char* start = text.data() + marker + (text[marker + 1] == '+' ? 2 : 1);
    int32_t written = 0;
    if (std::from_chars(start, text.data() + text.size(), written).ec != std::errc()) refuse_size();
    exponent += written;
  }
  const auto count = static_cast<int64_t>(digits.size());
  if (count > limits::kDigitsInCalculation || std::abs(exponent) > limits::kDigitsInCalculation)
    refuse_size();
  if (negative) digits.insert(0, 1, '-');
  if (count <= kShortDigits) return of(std::stoll(digits), static_cast<int32_t>(exponent));
  poll(count);
  Number number;
  number.long_ = store(mpz_class(digits, 10).get_mpz_t(), count, arena);
  number.exponent_ = static_cast<int32_t>(exponent);
  number.is_long_ = true;
  return number;
}

int Number::sign() const {
  if (is_long_) return mpz_sgn(&long_->integer);
  return short_ < 0 ? -1 : static_cast<int>(short_ > 0);
}

int64_t Number::digit_count() const {
  if (is_long_) return long_->digit_count;
  int64_t count = 1;
  for (int64_t rest = short_ / 10; rest != 0; rest /= 10) ++count;
  return count;
}

std::strong_ordering operator<=>(Number a, Number b) {
  const int32_t least = std::min(a.exponent_, b.exponent_);
  if (!a.is_long_ && !b.is_long_ && std::abs(a.exponent_ - b.exponent_) <= kShortDigits) {
    return Wide{a.short_} * short_power(a.exponent_ - least) <=>
           Wide{b.short_} * short_power(b.exponent_ - least);
  }
  if (a.sign() != b.sign()) return a.sign() <=> b.sign();
  const int64_t gap = (a.digit_count() + a.exponent_) - (b.digit_count() + b.exponent_);
  if (gap != 0) return gap * a.sign() <=> 0;
  return cmp(scaled(a, least), scaled(b, least)) <=> 0;
}

bool Number::is_multiple_of(Number divisor) const {
  if (sign() == 0) return true;
  // The significand does not end in zero, so no multiple of the divisor has a digit this far right.
  if (exponent_ < divisor.exponent_) return false;
  if (!divisor.is_long_ && divisor.short_ == 1) return true;
  if (!is_long_ && !divisor.is_long_ && exponent_ - divisor.exponent_ <= kShortDigits) {
    return Wide{short_} * short_power(exponent_ - divisor.exponent_) % divisor.short_ == 0;
  }
  return mpz_divisible_p(scaled(*this, divisor.exponent_).get_mpz_t(),
                         scaled(divisor, divisor.exponent_).get_mpz_t()) != 0;
}

uint64_t Number::count_up_to(uint64_t cap) const {
  if (!is_long_ && exponent_ <= kShortDigits) {
    return static_cast<uint64_t>(std::min<Wide>(Wide{short_} * short_power(exponent_), cap));
  }
  if (digit_count() + exponent_ > kShortDigits + 2) return cap;
  const mpz_class whole = scaled(*this, 0);
  return whole < cap ? whole.get_ui() : cap;
}

bool Number::fits_numeric() const {
  return exponent_ >= -kNumericFractionDigits && digit_count() + exponent_ <= kNumericWholeDigits;
}

std::string Number::digits() const {
  if (!is_long_) return std::to_string(std::abs(short_));
  poll(long_->digit_count);
  return mpz_class(abs(mpz_class(&long_->integer))).get_str();
}

std::string Number::text() const {
  constexpr int64_t kMostZeros = 20;
  std::string text = digits();
  const int64_t whole = static_cast<int64_t>(text.size()) + exponent_;
  if (exponent_ > kMostZeros || whole < -kMostZeros) {
    text += "e" + std::to_string(exponent_);
  } else if (exponent_ >= 0) {
    text.append(exponent_, '0');
  } else if (whole > 0) {
    text.insert(whole, ".");
  } else {
    text.insert(0, "0." + std::string(-whole, '0'));
  }
  if (sign() < 0) text.insert(0, 1, '-');
  return text;
}

uint64_t Number::hash() const {
  constexpr uint64_t kPrime = (uint64_t{1} << 61) - 1;
  const uint64_t significand = is_long_ ? mpz_fdiv_ui(&long_->integer, kPrime) : short_;
  return mix(significand, static_cast<uint32_t>(exponent_));
}

Number Number::copy(Arena& arena) const {
  Number number = *this;
  if (is_long_) number.long_ = store(&long_->integer, long_->digit_count, arena);
  return number;
}

mpz_class power_of_ten(uint64_t exponent) {
  if (exponent > 2 * limits::kDigitsInCalculation) refuse_size();
  poll(static_cast<int64_t>(exponent));
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

mpq_class to_rational(Number number) {
  if (number.is_integer()) return {scaled(number, 0)};
  mpq_class rational(scaled(number, number.exponent()), power_of_ten(-number.exponent()));
  rational.canonicalize();
  return rational;
}

Number from_rational(const mpq_class& rational, Arena& arena) {
  if (mpz_sizeinbase(rational.get_num_mpz_t(), 10) > limits::kDigitsInCalculation) refuse_size();
  uint64_t places = 0;
  if (rational.get_den() != 1) {
    mpz_class rest;
    places =
        std::max(mpz_scan1(rational.get_den_mpz_t(), 0),
                 mpz_remove(rest.get_mpz_t(), rational.get_den_mpz_t(), mpz_class(5).get_mpz_t()));
  }
  const mpz_class significand = rational.get_num() * power_of_ten(places) / rational.get_den();
  if (abs(significand) < short_power(kShortDigits)) {
    return Number::of(significand.get_si(), -static_cast<int32_t>(places));
  }
  return Number::parse(significand.get_str() + "e-" + std::to_string(places), arena);
}

}  // namespace jsw::json
