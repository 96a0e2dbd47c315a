#include "regex/syntax/scanner.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "base/budget.h"
#include "base/error.h"

namespace jsw::regex {
namespace {

bool is_less(std::string_view digits, std::string_view other) {
  const auto magnitude = [](std::string_view number) {
    number.remove_prefix(std::min(number.find_first_not_of('0'), number.size()));
    return std::pair(number.size(), number);
  };
  return magnitude(digits) < magnitude(other);
}

}  // namespace

uint64_t count_of(std::string_view digits) {
  uint64_t count = kCountLimit;
  std::from_chars(digits.data(), digits.data() + digits.size(), count);
  return std::min(count, kCountLimit);
}

void Scanner::fail(const char* fault) {
  if (fault_ == nullptr) fault_ = fault;
  at_ = source_.size();
}

void Scanner::check(std::string_view hint) const {
  if (fault_ != nullptr) {
    throw Error(Fault::Invalid, std::string("invalid pattern: ") + fault_, std::string(hint));
  }
  if (met_huge_count_) {
    throw Error(Fault::TooLarge, "a pattern has a repeat count of 2^62 or more",
                "Leave the upper count out, as in {1,}.");
  }
}

std::string_view Scanner::digits() {
  const size_t start = at_;
  for (; is_digit(peek()); ++at_) poll();
  return source_.substr(start, at_ - start);
}

std::optional<Quantifier> Scanner::braces() {
  const size_t start = at_++;
  const std::string_view min = digits();
  const std::string_view max = take(',') ? digits() : min;
  if (min.empty() || !take('}')) {
    at_ = start;
    return std::nullopt;
  }
  if (!max.empty() && is_less(max, min)) fail("the counts of a repeat are out of order");
  const Quantifier counts{count_of(min), max.empty() ? kNoLimit : count_of(max)};
  met_huge_count_ |= counts.min == kCountLimit || counts.max == kCountLimit;
  return counts;
}

std::optional<Quantifier> Scanner::quantifier() {
  if (take('*')) return Quantifier{0, kNoLimit};
  if (take('+')) return Quantifier{1, kNoLimit};
  if (take('?')) return Quantifier{0, 1};
  return peek() == '{' ? braces() : std::nullopt;
}

std::optional<char32_t> Scanner::code_point(size_t length, int base) {
  if (length > source_.size() - at_) return std::nullopt;
  const char* first = source_.data() + at_;
  uint32_t value = 0;
  const auto [end, error] = std::from_chars(first, first + length, value, base);
  if (error != std::errc() || end != first + length || value > kLastCodePoint) return std::nullopt;
  at_ += length;
  return value;
}

std::optional<char32_t> Scanner::unicode_escape(bool braces_allowed, bool pairs_allowed) {
  if (braces_allowed && take('{')) {
    const auto point = code_point(source_.find('}', at_) - at_);
    return take('}') ? point : std::nullopt;
  }
  const auto unit = code_point(4);
  const size_t after = at_;
  if (unit && pairs_allowed && contains(kHighSurrogates, *unit) && take("\\u")) {
    const auto low = code_point(4);
    if (low && contains(kLowSurrogates, *low)) return join_surrogates(*unit, *low);
    at_ = after;
  }
  return unit;
}

char32_t Scanner::octal_escape(int most_digits) {
  char32_t value = 0;
  for (int i = 0; i < most_digits && is_octal(peek()); ++i) {
    value = value << 3 | static_cast<char32_t>(source_[at_++] - '0');
  }
  return value;
}

std::optional<std::string_view> Scanner::name_before(std::string_view closing) const {
  constexpr size_t kLongestName = 256;
  const size_t length = source_.substr(at_, kLongestName).find(closing);
  if (length == std::string_view::npos) return std::nullopt;
  return source_.substr(at_, length);
}

void Scanner::note_foreign(size_t start, size_t length) {
  if (remarks.foreign.empty()) remarks.foreign = source_.substr(start, length);
}

void Scanner::note_open_count() {
  const size_t start = at_;
  if (take("{,") && !digits().empty() && take('}')) note_foreign(start, at_ - start);
  at_ = start;
}

}  // namespace jsw::regex
