// The parts of a pattern that do not nest: characters, escapes, classes, counts and group names.
//
// A fault is noted rather than thrown, and ends the input: one real pattern in ten fails by the `u`
// grammar and is read again by the lenient one, and an exception costs more than both readings.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "regex/syntax/char_set.h"

namespace jsw::regex {

enum class Grammar : uint8_t { Unicode, Lenient };

struct Quantifier {
  uint64_t min;
  uint64_t max;
};

class Lexer {
 public:
  Lexer(std::string_view source, Grammar grammar) : source_(source), grammar_(grammar) {}

  bool lenient() const { return grammar_ == Grammar::Lenient; }
  bool at_end() const { return at_ >= source_.size(); }
  // The byte so far ahead, or 0 past the end.
  char peek(size_t ahead = 0) const {
    return at_ + ahead < source_.size() ? source_[at_ + ahead] : '\0';
  }
  bool take(char expected) {
    if (peek() != expected) return false;
    ++at_;
    return true;
  }
  bool take(std::string_view expected);

  void fail(const char* fault);
  const char* fault() const { return fault_; }
  bool met_huge_count() const { return met_huge_count_; }

  // Each of these reads nothing if the input does not start with what it names.
  std::optional<Quantifier> quantifier();
  std::optional<uint32_t> numbered_reference();
  std::optional<std::string> named_reference();

  // After the `<`, up to and with the `>`.
  std::string group_name();
  // A character, a dot, an escape or a class, which is added to the empty set.
  void characters(CharSet& set);

 private:
  // What an escape means depends on the groups of the whole pattern, later ones too.
  struct Groups {
    uint32_t count = 0;
    bool named = false;
  };
  Groups groups();

  std::string_view digits();
  std::optional<Quantifier> braces();
  std::optional<char32_t> hex(size_t length);
  std::optional<char32_t> unicode_escape(bool braces_allowed, bool pairs_allowed);
  std::optional<char32_t> control_escape(bool in_class);
  char32_t octal_escape();
  char32_t identity_escape(bool in_class);
  char32_t character_escape(bool in_class);
  bool set_escape(CharSet& set);
  std::optional<char32_t> class_atom(CharSet& set);
  void class_range(std::optional<char32_t> first, CharSet& set);
  void bracketed_class(CharSet& set);

  std::string_view source_;
  Grammar grammar_;
  size_t at_ = 0;
  const char* fault_ = nullptr;
  bool met_huge_count_ = false;
  std::optional<Groups> groups_;
  // The lenient grammar reads a class by UTF-16 units. This is the second half of an astral one.
  std::optional<char32_t> unread_unit_;
};

}  // namespace jsw::regex
