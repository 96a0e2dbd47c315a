// Turns a language into one term, or into a lower and an upper bound if a pattern is not regular.
#include "regex/languages.h"

#include <algorithm>

#include "base/budget.h"
#include "regex/automata/factoring.h"
#include "regex/automata/translation.h"
#include "regex/formats.h"
#include "regex/languages/candidates.h"
#include "regex/languages/cardinality.h"
#include "regex/languages/enumeration.h"
#include "regex/languages/sampler.h"
#include "regex/languages/substrings.h"
#include "regex/syntax/tree_facts.h"

namespace jsw::regex {
namespace {

static_assert(kUnbounded == kNoLimit);

bool is_regular(const Language& language) {
  return std::ranges::all_of(language.matching, &Pattern::is_regular) &&
         std::ranges::all_of(language.avoiding, &Pattern::is_regular);
}

Window window_of(const Language& language) { return {language.min_length, language.max_length}; }

// Bounds cannot show that a pattern excludes itself.
bool matches_what_it_avoids(const Language& language) {
  return std::ranges::any_of(language.matching, [&](const Pattern* wanted) {
    return std::ranges::any_of(language.avoiding, [&](const Pattern* avoided) {
      poll();
      return wanted->format() == avoided->format() &&
             same_pattern(wanted->syntax(), avoided->syntax());
    });
  });
}

}  // namespace

struct Languages::Parts {
  const Term* term_of(const Pattern* pattern, Bound bound) {
    if (pattern->is_regular()) bound = Bound::Upper;
    if (bound == Bound::Lower && !pattern->format().empty()) {
      const Pattern* core = format_core(pattern->format());
      return core == nullptr ? terms.nothing() : term_of(core, Bound::Upper);
    }
    auto& known = bound == Bound::Upper ? upper_bounds : lower_bounds;
    if (const auto found = known.find(pattern); found != known.end()) return found->second;
    return known.emplace(pattern, translate(terms, pattern->syntax(), bound)).first->second;
  }

  const Term* term_of(const Language& language, Bound bound) {
    std::vector<const Term*> conjuncts;
    conjuncts.reserve(language.matching.size() + 1);
    for (const Pattern* pattern : language.matching) conjuncts.push_back(term_of(pattern, bound));
    std::vector<const Term*> avoided;
    for (const Pattern* pattern : language.avoiding)
      avoided.push_back(term_of(pattern, opposite(bound)));
    if (!avoided.empty()) conjuncts.push_back(terms.negate(factored_union(terms, avoided)));
    return terms.all_of(conjuncts);
  }

  mpz_class count(const Language& language, Bound bound, const mpz_class& cap) {
    const Term* term = term_of(language, bound);
    const Term* ordered = RequiredSubstrings(terms, term).in_one_order();
    if (ordered != term && bound == Bound::Upper) return cap;
    return count_strings(derivatives, ordered, window_of(language), bound, cap);
  }

  Alphabet alphabet;
  Terms terms{alphabet};
  Derivatives derivatives{terms};
  Sampler sampler{derivatives};
  tsl::robin_map<const Pattern*, const Term*, MixHash> upper_bounds;
  tsl::robin_map<const Pattern*, const Term*, MixHash> lower_bounds;
};

Languages::Languages() = default;

Languages::~Languages() = default;

Languages::Parts& Languages::parts() {
  if (!parts_) parts_ = std::make_unique<Parts>();
  return *parts_;
}

End Languages::enumerate(const Language& language, uint64_t longest, bool storable_only,
                         const std::function<bool(std::string_view)>& visit) {
  if (language.min_length > language.max_length || matches_what_it_avoids(language)) {
    return End::Exhausted;
  }
  const Query query{window_of(language), storable_only ? kStorable : kEveryCharacter,
                    std::min(longest, kCountLimit - 1)};
  const Term* upper = parts().term_of(language, Bound::Upper);
  if (is_regular(language)) return enumerate_strings(parts().derivatives, upper, query, visit);
  const Bounds bounds{parts().term_of(language, Bound::Lower), upper};
  return enumerate_candidates(parts().derivatives, language, bounds, query, visit);
}

mpz_class Languages::count_at_least(const Language& language, const mpz_class& cap) {
  return parts().count(language, Bound::Lower, cap);
}

mpz_class Languages::count_at_most(const Language& language, const mpz_class& cap) {
  return parts().count(language, Bound::Upper, cap);
}

std::optional<std::string> Languages::random(const Language& language, uint64_t length,
                                             const std::function<uint64_t(uint64_t)>& below,
                                             bool wide) {
  if (language.min_length > language.max_length) return std::nullopt;
  const Term* lower = parts().term_of(language, Bound::Lower);
  const Term* term = lower->lengths.is_none() ? parts().term_of(language, Bound::Upper) : lower;
  return parts().sampler.draw(RequiredSubstrings(parts().terms, term).in_one_order(),
                              {window_of(language), length, wide, below});
}

}  // namespace jsw::regex
