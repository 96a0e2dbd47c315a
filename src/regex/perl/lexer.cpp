// Everything but the named sets of characters, which are in named_classes.cpp.
#include "regex/perl/lexer.h"

#include <algorithm>
#include <utility>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/perl/expression.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex::perl {

bool Lexer::skip_quote_mark() {
  if ((is_quoting_ || is_pcre_) && take("\\E")) {
    is_quoting_ = false;
    return true;
  }
  if (is_quoting_) return false;
  return is_quoting_ = take("\\Q");
}

bool Lexer::skip_ignored() {
  const auto skip_past = [&](char closing) {
    const size_t found = source_.find(closing, at_);
    at_ = std::min(found, source_.size() - 1) + 1;
    return found != std::string_view::npos;
  };
  const size_t start = at_;
  while (!at_end()) {
    poll();
    if (skip_quote_mark()) continue;
    if (is_quoting_ || !is_pcre_) break;
    if (take("(?#")) {
      if (!skip_past(')')) fail("a comment is not closed");
    } else if (flags.extended && take('#')) {
      skip_past('\n');
    } else {
      constexpr std::u32string_view kSpaces = U" \t\n\v\f\r\x85\u200e\u200f\u2028\u2029";
      size_t after = at_;
      if (!flags.extended ||
          kSpaces.find(read_code_point(source_, after)) == std::u32string_view::npos)
        break;
      at_ = after;
    }
  }
  return at_ != start;
}

std::optional<Quantifier> Lexer::repeat_counts() {
  if (is_quoting_) return std::nullopt;
  const size_t start = at_;
  if (!is_pcre_ && take('{')) {
    // For RE2, a number with a leading zero makes the braces plain text.
    const auto is_padded = [](std::string_view number) {
      return number.size() > 1 && number[0] == '0';
    };
    const bool is_text = is_padded(digits()) || (take(',') && is_padded(digits()));
    at_ = start;
    if (is_text) return std::nullopt;
  }
  return quantifier();
}

void Lexer::modifiers() {
  const bool resets = is_pcre_ && take('^');
  if (resets) flags = {.ungreedy = flags.ungreedy, .duplicate_names = flags.duplicate_names};
  bool has_two_x = false;
  for (bool on = true; peek() != ':' && peek() != ')'; ++at_) {
    poll();
    const char letter = peek();
    const bool is_minus = letter == '-' && on && !resets && (is_pcre_ || is_letter(peek(1)));
    if (!is_minus && !is_one_of(letter, is_pcre_ ? "imsUxnJ" : "imsU")) {
      return fail(is_pcre_ ? "PCRE2 has no such kind of group" : "RE2 has no such kind of group");
    }
    if (is_minus) on = false;
    if (letter == 'i') flags.ignore_case = on;
    if (letter == 'm') flags.multiline = on;
    if (letter == 's') flags.dot_all = on;
    if (letter == 'U') flags.ungreedy = on;
    if (letter == 'n') flags.no_captures = on;
    if (letter == 'J') flags.duplicate_names = on;
    if (letter == 'x') {
      has_two_x |= peek(1) == 'x';
      flags.extended = on;
      flags.extended_in_classes = on && has_two_x;
    }
  }
}

std::string_view Lexer::verb() {
  constexpr size_t kLongestVerb = 40;
  size_t length = 1;
  while (length < kLongestVerb && (is_letter(peek(length)) || peek(length) == '_')) ++length;
  return source_.substr(at_, length);
}

std::string_view Lexer::group_name(char closing) {
  const std::string_view name = name_before({&closing, 1}).value_or("");
  bool is_valid = !name.empty() && !(is_pcre_ && is_digit(name[0]));
  for (size_t at = 0; is_valid && at < name.size();) {
    const char32_t point = read_code_point(name, at);
    is_valid = point != '$' && can_continue_group_name(point);
  }
  if (is_valid) {
    at_ += name.size() + 1;
  } else {
    fail("a group name is malformed");
  }
  return name;
}

std::optional<uint64_t> Lexer::numbered_reference(uint32_t groups) {
  if (peek() != '\\' || !is_digit(peek(1)) || peek(1) == '0') return std::nullopt;
  const size_t start = at_++;
  const std::string_view number = digits();
  if (number.size() == 1 || !is_octal(number[0]) || count_of(number) <= groups)
    return count_of(number);
  at_ = start;
  return std::nullopt;
}

char32_t Lexer::character() { return at_end() ? 0 : read_code_point(source_, at_); }

// After the opening brace.
std::optional<char32_t> Lexer::braced_number(int base) {
  const auto point = code_point(source_.find('}', at_) - at_, base);
  return take('}') ? point : std::nullopt;
}

// After the backslash, at a letter or a digit.
std::optional<char32_t> Lexer::pcre_escape(bool in_class) {
  constexpr char32_t kEscape = 0x1B;
  constexpr char32_t kControlBit = 0x40;
  constexpr size_t kLongEscape = 8;
  if (take('e')) return kEscape;
  if (in_class && take('b')) return '\b';
  if (in_class && is_one_of(peek(), "89g")) return character();
  if (take("o{")) return braced_number(kOctal);
  if (take("N{U+")) return braced_number(kHexadecimal);
  if (take('u')) return unicode_escape(true, true);
  if (take('U')) return code_point(kLongEscape);
  if (take('x')) {
    const auto point = code_point(2);
    return point ? point : code_point(1).value_or(0);
  }
  if (!take('c') || peek() < ' ' || peek() > '~') return std::nullopt;
  const char32_t name = character();
  return (name >= 'a' && name <= 'z' ? name - 'a' + 'A' : name) ^ kControlBit;
}

// After the backslash.
char32_t Lexer::character_escape(bool in_class) {
  const char c = peek();
  std::optional<char32_t> point;
  if (at_end()) {
    fail("a backslash has nothing to escape");
  } else if (!is_letter(c) && !is_digit(c)) {
    if (is_pcre_ || static_cast<unsigned char>(c) < kAsciiSize) point = character();
  } else if (is_one_of(c, "atnvfr")) {
    point = '\a' + std::string_view("abtnvfr").find(source_[at_++]);
  } else if (is_octal(c) && (is_pcre_ || c == '0' || is_octal(peek(1)))) {
    point = octal_escape(3);
  } else if (take("x{")) {
    point = braced_number(kHexadecimal);
  } else if (!in_class && c == 'C') {
    refuse("\\C, a single byte");
  } else if (is_pcre_) {
    point = pcre_escape(in_class);
  } else if (take('x')) {
    point = code_point(2);
  } else if (is_digit(c)) {
    fail("RE2 has no back-references");
  }
  if (!point) fail("an escape is malformed");
  return point.value_or(0);
}

void Lexer::skip_ignored_in_class() {
  while (is_pcre_ && (skip_quote_mark() ||
                      (!is_quoting_ && flags.extended_in_classes && (take(' ') || take('\t')))))
    poll();
}

// After the bracket. PCRE2 folds the case of characters and ranges only.
CharSet Lexer::bracketed_class() {
  const auto takes = [&](char c) {
    skip_ignored_in_class();
    return !is_quoting_ && take(c);
  };
  const auto named = [&]() -> std::optional<CharSet> {
    if (is_quoting_) return std::nullopt;
    return peek() == '[' ? posix_class() : set_escape();
  };
  const auto single = [&] {
    return !is_quoting_ && take('\\') ? character_escape(true) : character();
  };
  const bool negated = takes('^');
  CharSet listed;
  CharSet classes;
  skip_ignored_in_class();
  do {
    poll();
    if (at_end()) {
      fail("a class is not closed");
      break;
    }
    if (!is_quoting_ && looks_at("&&[")) note_foreign(at_, 3);
    if (const auto set = named()) {
      classes.add(*set);
      continue;
    }
    Range range{single(), 0};
    range.last = range.first;
    if (takes('-')) {
      skip_ignored_in_class();
      if (!is_quoting_ && peek() == ']') {
        listed.add('-');
      } else if (is_pcre_ && named()) {
        fail("a range of characters ends in a class");
      } else if (!at_end()) {
        range.last = single();
      }
    }
    if (range.first > range.last) {
      fail("a range of characters is out of order");
    } else {
      listed.add(range);
    }
  } while (!takes(']'));
  const CharSet set = (flags.ignore_case ? case_closure(std::move(listed)) : listed) | classes;
  return negated ? ~set : set;
}

CharSet Lexer::characters() {
  CharSet set;
  if (is_quoting_) {
    set.add(character());
  } else if (peek() == '[') {
    if (is_pcre_ && posix_name()) fail("a POSIX class stands outside a class");
    take('[');
    return bracketed_class();
  } else if (take('.')) {
    return flags.dot_all ? ~CharSet() : ~set_of(U"\n\n");
  } else if (auto named = set_escape()) {
    return std::move(*named);
  } else {
    if (peek() == '{') note_open_count();
    set.add(take('\\') ? character_escape(false) : character());
  }
  return flags.ignore_case ? case_closure(std::move(set)) : set;
}

}  // namespace jsw::regex::perl
