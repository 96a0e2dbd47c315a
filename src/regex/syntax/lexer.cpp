#include "regex/syntax/lexer.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/syntax/syntax.h"

namespace jsw::regex {
namespace {

constexpr char32_t kFirstAstral = 0x10000;
constexpr int kSurrogateBits = 10;
constexpr int kHexadecimal = 16;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_octal(char c) { return c >= '0' && c <= '7'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_one_of(char32_t point, std::string_view list) {
  return point < kAsciiSize && list.find(static_cast<char>(point)) != std::string_view::npos;
}

char32_t join_surrogates(char32_t high, char32_t low) {
  return kFirstAstral + ((high - kHighSurrogates.first) << kSurrogateBits) +
         (low - kLowSurrogates.first);
}

// Stops at kCountLimit.
uint64_t count_of(std::string_view digits) {
  uint64_t count = kCountLimit;
  std::from_chars(digits.data(), digits.data() + digits.size(), count);
  return std::min(count, kCountLimit);
}

bool is_less(std::string_view digits, std::string_view other) {
  const auto magnitude = [](std::string_view number) {
    number.remove_prefix(std::min(number.find_first_not_of('0'), number.size()));
    return std::pair(number.size(), number);
  };
  return magnitude(digits) < magnitude(other);
}

}  // namespace

bool Lexer::take(std::string_view expected) {
  if (!source_.substr(at_).starts_with(expected)) return false;
  at_ += expected.size();
  return true;
}

void Lexer::fail(const char* fault) {
  if (fault_ == nullptr) fault_ = fault;
  at_ = source_.size();
}

Lexer::Groups Lexer::groups() {
  if (groups_) return *groups_;
  Groups found;
  bool in_class = false;
  for (Lexer scan(source_, grammar_); !scan.at_end(); ++scan.at_) {
    poll();
    const char c = scan.peek();
    if (c == '\\') ++scan.at_;
    if (c == '[' || c == ']') in_class = c == '[';
    if (c != '(' || in_class) continue;
    const bool named =
        scan.peek(1) == '?' && scan.peek(2) == '<' && scan.peek(3) != '=' && scan.peek(3) != '!';
    found.named |= named;
    if (named || scan.peek(1) != '?') ++found.count;
  }
  groups_ = found;
  return found;
}

std::string_view Lexer::digits() {
  const size_t start = at_;
  for (; is_digit(peek()); ++at_) poll();
  return source_.substr(start, at_ - start);
}

std::optional<Quantifier> Lexer::braces() {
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

std::optional<Quantifier> Lexer::quantifier() {
  if (take('*')) return Quantifier{0, kNoLimit};
  if (take('+')) return Quantifier{1, kNoLimit};
  if (take('?')) return Quantifier{0, 1};
  return peek() == '{' ? braces() : std::nullopt;
}

std::optional<uint32_t> Lexer::numbered_reference() {
  if (peek() != '\\' || !is_digit(peek(1)) || peek(1) == '0') return std::nullopt;
  const size_t start = at_++;
  const uint64_t number = count_of(digits());
  if (number <= groups().count) return static_cast<uint32_t>(number - 1);
  at_ = start;
  return std::nullopt;
}

std::optional<std::string> Lexer::named_reference() {
  if (peek() != '\\' || peek(1) != 'k' || !groups().named || !take("\\k<")) return std::nullopt;
  return group_name();
}

std::string Lexer::group_name() {
  std::string name;
  while (name.empty() || !take('>')) {
    poll();
    std::optional<char32_t> point;
    if (take("\\u")) {
      point = unicode_escape(true, true);
    } else if (!at_end()) {
      point = read_code_point(source_, at_);
    }
    if (!point ||
        !(name.empty() ? can_start_group_name(*point) : can_continue_group_name(*point))) {
      fail("a group name is malformed");
      break;
    }
    append_code_point(name, *point);
  }
  return name;
}

std::optional<char32_t> Lexer::hex(size_t length) {
  if (length > source_.size() - at_) return std::nullopt;
  const char* first = source_.data() + at_;
  uint32_t value = 0;
  const auto [end, error] = std::from_chars(first, first + length, value, kHexadecimal);
  if (error != std::errc() || end != first + length || value > kLastCodePoint) return std::nullopt;
  at_ += length;
  return value;
}

// After the `\u`.
std::optional<char32_t> Lexer::unicode_escape(bool braces_allowed, bool pairs_allowed) {
  if (braces_allowed && take('{')) {
    const auto point = hex(source_.find('}', at_) - at_);
    return take('}') ? point : std::nullopt;
  }
  const auto unit = hex(4);
  const size_t after = at_;
  if (unit && pairs_allowed && contains(kHighSurrogates, *unit) && take("\\u")) {
    const auto low = hex(4);
    if (low && contains(kLowSurrogates, *low)) return join_surrogates(*unit, *low);
    at_ = after;
  }
  return unit;
}

// At the `c`.
std::optional<char32_t> Lexer::control_escape(bool in_class) {
  constexpr char32_t kControlCharacters = 32;
  const char name = peek(1);
  if (is_letter(name) || (lenient() && in_class && (is_digit(name) || name == '_'))) {
    at_ += 2;
    return static_cast<char32_t>(name) % kControlCharacters;
  }
  if (lenient()) return '\\';
  return std::nullopt;
}

char32_t Lexer::octal_escape() {
  const int most_digits = peek() <= '3' ? 3 : 2;
  char32_t value = 0;
  for (int i = 0; i < most_digits && is_octal(peek()); ++i) {
    value = value << 3 | static_cast<char32_t>(source_[at_++] - '0');
  }
  return value;
}

char32_t Lexer::identity_escape(bool in_class) {
  const char32_t point = read_code_point(source_, at_);
  const bool allowed = lenient()
                           ? point != 'k' || !groups().named
                           : is_one_of(point, "^$\\.*+?()[]{}|/") || (in_class && point == '-');
  if (!allowed) fail("an escape is malformed");
  return point;
}

// After the backslash.
char32_t Lexer::character_escape(bool in_class) {
  if (at_end()) {
    fail("a backslash has nothing to escape");
    return 0;
  }
  const size_t start = at_;
  std::optional<char32_t> point;
  if (const size_t index = std::string_view("btnvfr").find(peek());
      index != std::string_view::npos) {
    ++at_;
    point = '\b' + index;
  } else if (peek() == 'c') {
    point = control_escape(in_class);
  } else if (lenient() ? is_octal(peek()) : peek() == '0' && !is_digit(peek(1))) {
    point = octal_escape();
  } else if (take('x')) {
    point = hex(2);
  } else if (take('u')) {
    point = unicode_escape(!lenient(), !lenient() || !in_class);
  }
  if (point) return *point;
  at_ = start;
  return identity_escape(in_class);
}

// After the backslash.
bool Lexer::set_escape(CharSet& set) {
  const char letter = peek();
  if (is_one_of(static_cast<unsigned char>(letter), "dDsSwW")) {
    ++at_;
    set.add(escape_set(letter));
    return true;
  }
  if (lenient() || !(take("p{") || take("P{"))) return false;
  const size_t close = source_.find('}', at_);
  auto property = close == std::string_view::npos ? std::nullopt
                                                  : property_set(source_.substr(at_, close - at_));
  if (!property) {
    fail("a Unicode property is unknown");
    return true;
  }
  at_ = close + 1;
  if (letter == 'P') property->negate();
  set.add(*property);
  return true;
}

// One character, which is returned, or a set, which is added.
std::optional<char32_t> Lexer::class_atom(CharSet& set) {
  if (unread_unit_) return std::exchange(unread_unit_, std::nullopt);
  const bool escaped = take('\\');
  if (escaped && set_escape(set)) return std::nullopt;
  const char32_t point = escaped ? character_escape(true) : read_code_point(source_, at_);
  if (!lenient() || point < kFirstAstral) return point;
  unread_unit_ = kLowSurrogates.first + (point & ((1U << kSurrogateBits) - 1));
  return kHighSurrogates.first + ((point - kFirstAstral) >> kSurrogateBits);
}

// After the dash.
void Lexer::class_range(std::optional<char32_t> first, CharSet& set) {
  const std::optional<char32_t> last = class_atom(set);
  if (first && last) {
    if (*first > *last) return fail("a range of characters is out of order");
    return set.add({*first, *last});
  }
  if (!lenient()) fail("a range of characters ends in a class");
  set.add('-');
  set.add(first.value_or('-'));
  set.add(last.value_or('-'));
}

// After the bracket.
void Lexer::bracketed_class(CharSet& set) {
  const bool negated = take('^');
  char32_t high = 0;  // a surrogate that the next atom may complete
  while (unread_unit_ || !take(']')) {
    poll();
    if (at_end()) return fail("a class is not closed");
    const std::optional<char32_t> atom = class_atom(set);
    const bool starts_range =
        !unread_unit_ && at_ + 1 < source_.size() && peek(1) != ']' && take('-');
    const char32_t before = std::exchange(high, 0);
    if (before != 0 && !starts_range && atom && contains(kLowSurrogates, *atom)) {
      set.add(join_surrogates(before, *atom));
      continue;
    }
    if (before != 0) set.add(before);
    if (starts_range) {
      class_range(atom, set);
    } else if (atom && lenient() && contains(kHighSurrogates, *atom)) {
      high = *atom;
    } else if (atom) {
      set.add(*atom);
    }
  }
  if (high != 0) set.add(high);
  if (negated) set.negate();
}

void Lexer::characters(CharSet& set) {
  constexpr Range kLineSeparators{0x2028, 0x2029};
  const char32_t point = read_code_point(source_, at_);
  if (point == '[') {
    bracketed_class(set);
  } else if (point == '.') {
    set.ascii.set('\n').set('\r');
    set.add(kLineSeparators);
    set.negate();
  } else if (point == '\\') {
    if (!set_escape(set)) set.add(character_escape(false));
  } else if (!lenient() && (point == '{' || point == '}' || point == ']')) {
    fail("a bracket is not escaped");
  } else {
    set.add(point);
  }
  set.tidy();
}

}  // namespace jsw::regex
