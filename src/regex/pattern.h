// A pattern of ECMA-262, RE2 or PCRE2. All are read into one kind of tree, which has the meaning of
// ECMA-262 with the `u` flag. As in JSON Schema, a pattern matches a string if it matches anywhere.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "base/truth.h"
#include "regex/flavor.h"

namespace jsw::regex {

struct Syntax;

class Pattern {
 public:
  using Check = Truth (*)(std::string_view text);

  // Throws, with no pointer: Fault::Invalid if the text is not a pattern of that flavour,
  // Fault::Unsupported for what ECMA-262 cannot say (recursion), and Fault::TooLarge for a limit.
  explicit Pattern(std::string_view written, Flavor flavor = Flavor::Ecma);
  // A format: the strings that match the source and pass the check, if there is one.
  Pattern(std::string_view source, std::string_view format, Check check);
  ~Pattern();
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;

  bool operator==(const Pattern& other) const {
    return source() == other.source() && format() == other.format();
  }

  // The user's text, for messages.
  std::string_view written() const;
  // Plain ECMA-262 with the same language, for schemas: the user's text wherever that is such.
  std::string_view source() const;
  // The same for a regular pattern, in a form that keeps its meaning inside a larger one.
  std::string embeddable_source() const;
  // The first part of the user's text that is read as plain letters, though other engines take it
  // for syntax, such as `\z` or `[:alpha:]`; or empty.
  std::string_view foreign_syntax() const;
  // Every string that matches begins with this text, which is often empty.
  std::string_view literal_prefix() const;
  // The name of the format that this pattern stands for, or empty. Two patterns with the same
  // source and format have the same language.
  std::string_view format() const;
  // False for a pattern with a back-reference, and for a format that is not decided here.
  bool is_regular() const;

  // Unknown only from a back-reference that passes the step limit, or from an undecidable format.
  Truth match(std::string_view text) const;

  const Syntax& syntax() const;

  // The memory that the pattern holds now, matchers included.
  size_t bytes() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace jsw::regex
