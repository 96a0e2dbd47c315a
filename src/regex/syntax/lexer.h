// The parts of an ECMA-262 pattern that do not nest: characters, escapes, classes and group names.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "regex/syntax/scanner.h"

namespace jsw::regex {

enum class Grammar : uint8_t { Unicode, Lenient };

class Lexer : public Scanner {
 public:
  // With `standard`, nothing is read that ECMA-262 lacks.
  Lexer(std::string_view source, Grammar grammar, bool standard)
      : Scanner(source), grammar_(grammar), standard_(standard) {}

  bool lenient() const { return grammar_ == Grammar::Lenient; }
  bool standard() const { return standard_; }

  // Each of these reads nothing if the input does not start with what it names.
  // `(?i-s` and then the closing character. Sets the flags.
  bool modifiers(char closing);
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

  std::optional<char32_t> control_escape(bool in_class);
  void note_foreign_escape(bool in_class);
  void note_foreign_in_class();
  char32_t identity_escape(bool in_class);
  char32_t character_escape(bool in_class);
  bool property_escape(CharSet& set);
  bool set_escape(CharSet& set);
  std::optional<char32_t> class_atom(CharSet& set);
  void class_range(std::optional<char32_t> first, CharSet& set);
  void bracketed_class(CharSet& set);

  Grammar grammar_;
  bool standard_;
  std::optional<Groups> groups_;
  std::optional<size_t> empty_class_;  // where the last [] or [^] began
  // The lenient grammar reads a class by UTF-16 units. This is the second half of an astral one.
  std::optional<char32_t> unread_unit_;
};

}  // namespace jsw::regex
