// An intersection of many patterns that may each match anywhere, such as 300 words that must all
// occur. Its automaton has a state for each subset of them, and neither usual answer needs it: they
// can stand one after another, or they cannot fit, or one alone contradicts the other conjuncts.
#pragma once

#include <vector>

#include "regex/languages/search.h"

namespace jsw::regex {

class RequiredSubstrings {
 public:
  RequiredSubstrings(Terms& terms, const Term* suffix);

  bool are_few() const { return substrings_.empty(); }

  // An under-approximation; or the term itself, if they are few.
  const Term* in_one_order(bool reversed = false) const;

  // True only if the term has no string.
  bool are_impossible(Derivatives& derivatives, const Query& query) const;

 private:
  struct Substring {
    const Term* conjunct;
    const Term* infix;
  };

  const Term* before_gap(const Term* chain, CharClass& gap) const;
  uint64_t least_length() const;

  Terms& terms_;
  const Term* suffix_;
  std::vector<Substring> substrings_;
  std::vector<const Term*> others_;
  CharClass gap_ = ~CharClass();  // the characters that may stand around each of them
};

}  // namespace jsw::regex
