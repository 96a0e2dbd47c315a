// The strings of a language in which some pattern is not regular.
//
// Such a language lies between two regular ones. Strings of the upper bound are put to the matcher,
// and if they run out, that is a proof. Otherwise the lower bound is listed, and then the languages
// that come of pinning each captured group to one likely value.
#pragma once

#include "regex/languages/enumeration.h"

namespace jsw::regex {

struct Bounds {
  const Term* lower;
  const Term* upper;
};

End enumerate_candidates(Derivatives& derivatives, const Language& language, Bounds bounds,
                         const Query& query, const Visitor& visit);

}  // namespace jsw::regex
