// A search takes a state for each round of a counted repeat, so large counts are taken out first.
// Where the length of the string fixes the count, as in ^x[a-z]{1,4096}$, the count becomes a bound
// on the length, and nothing is lost. Elsewhere a language near the given one may do.
#pragma once

#include <vector>

#include "regex/automata/terms.h"

namespace jsw::regex {

class CountsAsLengths {
 public:
  CountsAsLengths(Terms& terms, const Term* whole);

  // A whole that is right from the start of the window on. Cuts the window to where it stays right.
  const Term* whole_in(Window& window) const;

 private:
  // A conjunct, or what one excludes. It has no string outside its bounds.
  struct Part {
    const Term* term;
    Window bounds;
    bool negated;
  };

  void add(const Term* term, bool negated);

  Terms& terms_;
  const Term* whole_;
  std::vector<Part> parts_;
  bool changed_ = false;
};

// A larger language with fewer states: no assertions and no large counts, except under a Not.
const Term* widened(Terms& terms, const Term* whole);

// A smaller language, in which the patterns that have large counts are anchored at both ends.
const Term* narrowed(Terms& terms, const Term* whole);

}  // namespace jsw::regex
