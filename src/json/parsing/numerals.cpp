#include "json/parsing/numerals.h"

#include <gmpxx.h>

#include "base/budget.h"

namespace jsw::json {
namespace {

constexpr std::string_view kDecimalDigits = "0123456789";

// Removes characters of a set from the front of the word, and says whether there were any.
bool skip(std::string_view& word, std::string_view among, size_t most = SIZE_MAX) {
  size_t count = 0;
  for (; count < most && !word.empty() && among.find(word[0]) != std::string_view::npos; ++count) {
    poll();
    word.remove_prefix(1);
  }
  return count > 0;
}

bool is_exponent_or_empty(std::string_view word) {
  if (!skip(word, "eE", 1)) return word.empty();
  skip(word, "+-", 1);
  return skip(word, kDecimalDigits) && word.empty();
}

std::optional<std::string> in_decimal(std::string_view word, std::string_view digits, int base) {
  // GMP cannot be interrupted, and this many digits are already more than jsonb holds.
  constexpr size_t kMostDigits = 150'000;
  std::string_view rest = word;
  if (!skip(rest, digits) || !rest.empty()) return {};
  skip(word, "0", word.size() - 1);
  return mpz_class(std::string(word.substr(0, kMostDigits)), base).get_str();
}

}  // namespace

bool is_json_number(std::string_view word) {
  skip(word, "-", 1);
  if (!skip(word, "0", 1) && !skip(word, kDecimalDigits)) return false;
  if (skip(word, ".", 1) && !skip(word, kDecimalDigits)) return false;
  return is_exponent_or_empty(word);
}

std::optional<std::string> yaml_number(std::string_view word) {
  if (word.starts_with("0x")) return in_decimal(word.substr(2), "0123456789abcdefABCDEF", 16);
  if (word.starts_with("0o")) return in_decimal(word.substr(2), "01234567", 8);
  std::string_view rest = word;
  skip(rest, "+-", 1);
  const bool has_whole = skip(rest, kDecimalDigits);
  const bool has_fraction = skip(rest, ".", 1) && skip(rest, kDecimalDigits);
  if ((!has_whole && !has_fraction) || !is_exponent_or_empty(rest)) return {};
  skip(word, "+", 1);
  return std::string(word);
}

}  // namespace jsw::json
