// A search takes a state for each round of a counted repeat, so large counts are taken out first.
// Where the length of the string fixes the count, as in ^x[a-z]{1,4096}$, the count becomes a bound
// on the length, and nothing is lost. Elsewhere the language is approximated.
#pragma once

#include <vector>

#include "regex/automata/terms.h"

namespace jsw::regex {

class RepeatsAsLengths {
 public:
  RepeatsAsLengths(Terms& terms, const Term* suffix);

  // Shortens the window to lengths at which no bound changes, and gives the term for those.
  const Term* term_in(Window& window) const;

 private:
  // It has no string outside its bounds.
  struct Part {
    const Term* term;
    Window bounds;
  };
  struct Conjunct {
    std::vector<Part> alternatives;
    bool negated;
  };

  // To the last conjunct.
  void add(const Term* term);

  Terms& terms_;
  const Term* suffix_;
  std::vector<Conjunct> conjuncts_;
  bool changed_ = false;
};

// A larger language with fewer states: no assertions and no large counts, except under a Not.
const Term* over_approximation(Terms& terms, const Term* suffix);

// A smaller language, in which the patterns that have large counts are anchored at both ends.
const Term* under_approximation(Terms& terms, const Term* suffix);

}  // namespace jsw::regex
