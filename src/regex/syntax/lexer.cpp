#include "regex/syntax/lexer.h"

#include <utility>

#include "base/budget.h"
#include "base/utf8.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex {

Lexer::Groups Lexer::groups() {
  if (groups_) return *groups_;
  Groups found;
  bool in_class = false;
  for (Lexer scan(source_, grammar_, standard_); !scan.at_end(); ++scan.at_) {
    poll();
    const char c = scan.peek();
    if (c == '\\') ++scan.at_;
    if (c == '[' || c == ']') in_class = c == '[';
    if (c != '(' || in_class) continue;
    const bool named =
        scan.looks_at("(?P<") || (scan.looks_at("(?<") && !is_one_of(scan.peek(3), "=!"));
    found.named |= named;
    if (named || scan.peek(1) != '?') ++found.count;
  }
  groups_ = found;
  return found;
}

bool Lexer::modifiers(char closing) {
  if (!looks_at("(?") || !is_one_of(peek(2), "ims-")) return false;
  const size_t start = std::exchange(at_, at_ + 2);
  Flags changed = flags;
  std::string letters;
  for (bool on = true; is_one_of(peek(), "ims-") && !is_one_of(peek(), letters); ++at_) {
    letters += peek();
    if (peek() == '-') on = false;
    if (peek() == 'i') changed.ignore_case = on;
    if (peek() == 'm') changed.multiline = on;
    if (peek() == 's') changed.dot_all = on;
  }
  if (letters == "-" || !take(closing)) {
    at_ = start;
    return false;
  }
  flags = changed;
  remarks.is_plain = false;
  return true;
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

// At the letter after a backslash, which the lenient grammar takes for itself.
void Lexer::note_foreign_escape(bool in_class) {
  const char letter = peek();
  const auto name = peek(1) == '{' ? name_before("}") : std::nullopt;
  if (name && is_one_of(letter, "pPxuoNgk")) {
    note_foreign(at_ - 1, name->size() + 2);
  } else if (is_one_of(letter, "pP") && is_one_of(peek(1), "CLMNPSZ")) {
    note_foreign(at_ - 1, 3);
  } else if (is_one_of(letter, in_class ? "aehHVQ" : "aehHVQAzZGKRXN") || looks_at("U000") ||
             looks_at("U0010") || (letter == 'g' && (peek(1) == '<' || is_digit(peek(1))))) {
    note_foreign(at_ - 1, 2);
  }
}

// At a bracket inside a class: a POSIX class, or the operand of Java's intersection.
void Lexer::note_foreign_in_class() {
  if (const auto name = looks_at("[:") ? name_before(":]") : std::nullopt;
      name && name->size() > 2) {
    if (posix_set(name->substr(peek(2) == '^' ? 3 : 2))) note_foreign(at_, name->size() + 2);
  } else if (source_.substr(0, at_).ends_with("&&")) {
    note_foreign(at_ - 2, 3);
  }
}

char32_t Lexer::identity_escape(bool in_class) {
  const char c = peek();
  if (lenient() && is_letter(c)) note_foreign_escape(in_class);
  const char32_t point = read_code_point(source_, at_);
  const bool allowed = lenient() ? c != 'k' || !groups().named
                                 : is_one_of(c, "^$\\.*+?()[]{}|/") || (in_class && c == '-');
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
    point = octal_escape(peek() <= '3' ? 3 : 2);
  } else if (take('x')) {
    point = code_point(2);
  } else if (take('u')) {
    point = unicode_escape(!lenient(), !lenient() || !in_class);
  }
  if (point) return *point;
  at_ = start;
  return identity_escape(in_class);
}

// At the `p` or `P`. An unknown name is left to be read as letters, or to fail.
bool Lexer::property_escape(CharSet& set) {
  if (peek(1) != '{' || (lenient() && standard_)) return false;
  const auto escape = name_before("}");
  auto property = escape ? property_set(escape->substr(2)) : std::nullopt;
  if (!escape || !property) return false;
  set.add(peek() == 'P' ? ~std::move(*property) : std::move(*property));
  remarks.properties.emplace_back(escape->substr(2));
  remarks.is_plain &= !lenient();
  at_ += escape->size() + 1;
  return true;
}

// After the backslash.
bool Lexer::set_escape(CharSet& set) {
  const char letter = peek();
  if (letter == 'p' || letter == 'P') return property_escape(set);
  if (!is_one_of(letter, "dDsSwW")) return false;
  ++at_;
  set.add(letter == 'W' && flags.ignore_case ? ~case_closure(escape_set('w')) : escape_set(letter));
  return true;
}

// One character, which is returned, or a set, which is added.
std::optional<char32_t> Lexer::class_atom(CharSet& set) {
  if (unread_unit_) return std::exchange(unread_unit_, std::nullopt);
  if (peek() == '[') note_foreign_in_class();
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
  if (peek() == ']') empty_class_ = at_ - (negated ? 2 : 1);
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
  if (flags.ignore_case) set = case_closure(std::move(set));
  if (negated) set.negate();
}

void Lexer::characters(CharSet& set) {
  if (peek() == '{') note_open_count();
  const char32_t point = read_code_point(source_, at_);
  if (point == '[') {
    bracketed_class(set);
  } else if (point == '.') {
    static const CharSet dot = dot_set();
    flags.dot_all ? set.negate() : set.add(dot);
  } else if (point == '\\') {
    if (!set_escape(set)) set.add(character_escape(false));
  } else if (!lenient() && (point == '{' || point == '}' || point == ']')) {
    fail("a bracket is not escaped");
  } else {
    // Other engines have no empty class, and read on to this bracket.
    if (point == ']' && empty_class_)
      note_foreign(*empty_class_, source_[*empty_class_ + 1] == '^' ? 3 : 2);
    set.add(point);
  }
  if (flags.ignore_case && point != '[') set = case_closure(std::move(set));
  set.tidy();
}

}  // namespace jsw::regex
