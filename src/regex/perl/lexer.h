// The parts of a Perl pattern that do not nest: characters, escapes, classes, flags and names.
//
// Some things that PCRE2 rejects are read as Java and Python read them, since the flavour stands
// for those too: \uXXXX, \UXXXXXXXX, \p{Alnum}, \p{IsLatin}, \p{InGreek}, and the hyphen in [\w-.].
#pragma once

#include <optional>
#include <string_view>

#include "regex/flavor.h"
#include "regex/syntax/scanner.h"

namespace jsw::regex::perl {

class Lexer : public Scanner {
 public:
  Lexer(std::string_view source, Flavor flavor)
      : Scanner(source), is_pcre_(flavor == Flavor::Pcre) {}

  bool is_pcre() const { return is_pcre_; }
  // Between \Q and \E, where every character stands for itself.
  bool is_quoting() const { return is_quoting_; }

  // Moves over \Q, \E, comments and free spacing. True if there were any.
  bool skip_ignored();
  // Reads nothing if no quantifier of this flavour follows.
  std::optional<Quantifier> repeat_counts();
  // After `(?`, the letters before a `:` or a `)`. Sets the flags.
  void modifiers();
  // The `*PRUNE` of a verb.
  std::string_view verb();
  // Up to and with the closing character.
  std::string_view group_name(char closing);
  // The number of a back-reference such as \1, given how many groups were opened before it.
  std::optional<uint64_t> numbered_reference(uint32_t groups);
  // A character, a dot, an escape or a class.
  CharSet characters();
  // The set of \d, \s, \w, \h or \v.
  CharSet class_escape(char letter);

  bool unicode_classes = false;  // (*UCP)

 private:
  bool skip_quote_mark();
  void skip_ignored_in_class();
  char32_t character();
  std::optional<char32_t> braced_number(int base);
  std::optional<char32_t> pcre_escape(bool in_class);
  char32_t character_escape(bool in_class);
  CharSet category(std::string_view name);
  std::optional<CharSet> special_property(std::string_view name);
  std::optional<CharSet> property(std::string_view name);
  std::optional<CharSet> set_escape();
  std::optional<std::string_view> posix_name() const;
  CharSet unicode_posix_class(std::string_view name, const CharSet& ascii);
  std::optional<CharSet> posix_class();
  CharSet named_class(CharSet set, bool negated) const;
  CharSet bracketed_class();

  bool is_pcre_;
  bool is_quoting_ = false;
};

}  // namespace jsw::regex::perl
