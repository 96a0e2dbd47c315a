// A position in the source of a pattern, and the tokens that all flavours spell alike.
//
// A fault is noted rather than thrown, and ends the input: one real pattern in ten fails by the `u`
// grammar and is read again by the lenient one, and an exception costs more than both readings.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "regex/syntax/syntax.h"

namespace jsw::regex {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_octal(char c) { return c >= '0' && c <= '7'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_one_of(char c, std::string_view list) {
  return list.find(c) != std::string_view::npos;
}

// The value of decimal digits, up to kCountLimit.
uint64_t count_of(std::string_view digits);

struct Quantifier {
  uint64_t min;
  uint64_t max;
};

// The options that a pattern can set for a part of itself.
struct Flags {
  bool ignore_case = false;          // i
  bool multiline = false;            // m
  bool dot_all = false;              // s
  bool ungreedy = false;             // U, in RE2 and PCRE
  bool extended = false;             // x; this and the rest are PCRE's
  bool extended_in_classes = false;  // xx
  bool no_captures = false;          // n
  bool duplicate_names = false;      // J
};

class Scanner {
 public:
  explicit Scanner(std::string_view source) : source_(source) {}

  size_t position() const { return at_; }
  bool at_end() const { return at_ >= source_.size(); }
  // The byte so far ahead, or 0 past the end.
  char peek(size_t ahead = 0) const {
    return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0';
  }
  bool looks_at(std::string_view expected) const {
    return source_.substr(at_).starts_with(expected);
  }
  bool take(char expected) {
    if (peek() != expected) return false;
    ++at_;
    return true;
  }
  bool take(std::string_view expected) {
    if (!looks_at(expected)) return false;
    at_ += expected.size();
    return true;
  }

  void fail(const char* fault);
  const char* fault() const { return fault_; }
  // Throws the fault, if there is one, and Fault::TooLarge for a count of kCountLimit or more.
  void check(std::string_view hint) const;

  // Each of these reads nothing if the input does not start with what it names.
  std::string_view digits();
  std::optional<Quantifier> quantifier();

  Flags flags;
  Remarks remarks;

 protected:
  static constexpr int kOctal = 8;
  static constexpr int kHexadecimal = 16;

  std::optional<char32_t> code_point(size_t length, int base = kHexadecimal);
  char32_t octal_escape(int most_digits);
  // After the `\u`.
  std::optional<char32_t> unicode_escape(bool braces_allowed, bool pairs_allowed);
  // What stands before the closing text, if that comes soon. Reads nothing.
  std::optional<std::string_view> name_before(std::string_view closing) const;
  // Remarks on so many bytes from `start` on, unless an earlier part was foreign too.
  void note_foreign(size_t start, size_t length);
  // Notes a `{,3}` at the position.
  void note_open_count();

  std::string_view source_;
  size_t at_ = 0;

 private:
  std::optional<Quantifier> braces();

  const char* fault_ = nullptr;
  bool met_huge_count_ = false;
};

}  // namespace jsw::regex
