// An ECMA-262 pattern, read with the `u` flag, or by the lenient grammar if only that accepts it.
// As in JSON Schema, a pattern matches a string if it matches anywhere in it.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "base/truth.h"

namespace jsw::regex {

struct Syntax;

class Pattern {
 public:
  using Check = Truth (*)(std::string_view text);

  // Throws Fault::Invalid, with no pointer, if the source is not a pattern, and Fault::TooLarge if
  // it has a repeat count of 2^62 or more.
  explicit Pattern(std::string_view source);
  // A format: the strings that match the source and pass the check, if there is one.
  Pattern(std::string_view source, std::string_view format, Check check);
  ~Pattern();
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;

  std::string_view source() const;
  // The name of the format that this pattern stands for, or empty. Two patterns with the same
  // source and format have the same language.
  std::string_view format() const;
  // False for a pattern with a back-reference, and for a format that is not decided here.
  bool is_regular() const;

  // Unknown only from a back-reference that passes the step limit, or from an undecidable format.
  Truth match(std::string_view text) const;

  const Syntax& syntax() const;

  // The most memory that the pattern holds now, matchers included.
  size_t bytes() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace jsw::regex
