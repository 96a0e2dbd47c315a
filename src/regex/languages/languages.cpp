// Turns a language into one term, or into a lower and an upper bound if a pattern is not regular.
#include "regex/languages.h"

#include <algorithm>

#include "base/budget.h"
#include "regex/automata/translation.h"
#include "regex/formats.h"
#include "regex/languages/candidates.h"
#include "regex/languages/enumeration.h"
#include "regex/syntax/tree_facts.h"

namespace jsw::regex {
namespace {

static_assert(kUnbounded == kNoLimit);

bool is_regular(const Language& language) {
  return std::ranges::all_of(language.matching, &Pattern::is_regular) &&
         std::ranges::all_of(language.avoiding, &Pattern::is_regular);
}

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
    conjuncts.reserve(language.matching.size() + language.avoiding.size());
    for (const Pattern* pattern : language.matching) conjuncts.push_back(term_of(pattern, bound));
    for (const Pattern* pattern : language.avoiding) {
      conjuncts.push_back(terms.negate(term_of(pattern, opposite(bound))));
    }
    return terms.all_of(conjuncts);
  }

  Alphabet alphabet;
  Terms terms{alphabet};
  Derivatives derivatives{terms};
  tsl::robin_map<const Pattern*, const Term*, MixHash> upper_bounds;
  tsl::robin_map<const Pattern*, const Term*, MixHash> lower_bounds;
};

Languages::Languages() = default;

Languages::~Languages() = default;

End Languages::enumerate(const Language& language, uint64_t longest, bool storable_only,
                         const std::function<bool(std::string_view)>& visit) {
  if (language.min_length > language.max_length || matches_what_it_avoids(language)) {
    return End::Exhausted;
  }
  if (!parts_) parts_ = std::make_unique<Parts>();
  const Query query{{language.min_length, language.max_length},
                    storable_only ? kStorable : kEveryCharacter,
                    std::min(longest, kCountLimit - 1)};
  const Term* upper = parts_->term_of(language, Bound::Upper);
  if (is_regular(language)) return enumerate_strings(parts_->derivatives, upper, query, visit);
  const Bounds bounds{parts_->term_of(language, Bound::Lower), upper};
  return enumerate_candidates(parts_->derivatives, language, bounds, query, visit);
}

bool Languages::has_at_least(const Language& language, uint64_t count) {
  if (language.min_length > language.max_length) return count == 0;
  if (!parts_) parts_ = std::make_unique<Parts>();
  return has_strings(parts_->derivatives, parts_->term_of(language, Bound::Lower),
                     {language.min_length, language.max_length}, count);
}

}  // namespace jsw::regex
