#include "regex/languages/large_repeats.h"

#include <algorithm>
#include <optional>

#include "regex/automata/term_map.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kLargeCount = 24;

bool has_large_count(const Term* term) {
  return term->kind == Kind::Repeat &&
         (term->max == kNoLimit ? term->min : term->max) > kLargeCount;
}

// A suffix with the same strings as the chain, among those within the chain's bounds on length, and
// with no large count; or null. All of the chain but that one repeat must have a fixed length.
const Term* without_count(Terms& terms, const Term* chain) {
  if (chain->lengths.min < kLargeCount && chain->lengths.max < kLargeCount) return nullptr;
  std::vector<const Term*> links = links_of(chain);
  const auto is_varying = [](const Term* link) { return !link->lengths.is_fixed(); };
  const auto varying = std::ranges::count_if(links, is_varying);
  const auto counted = varying == 0 ? std::ranges::max_element(links, {}, &Term::max)
                                    : std::ranges::find_if(links, is_varying);
  if (varying > 1 || !has_large_count(*counted) || is_varying((*counted)->left)) return nullptr;
  // Bounds that were cut short are not exact.
  const bool max_is_exact = (chain->lengths.max == kNoLimit) == ((*counted)->max == kNoLimit);
  if (chain->lengths.min >= kCountLimit || !max_is_exact) return nullptr;
  *counted = terms.repeat((*counted)->left, 0, kNoLimit);
  return chain_of(terms, links);
}

// Two chains whose union is the given one, if a few optional parts are all that keeps its large
// count from fixing its length. Every PCRE pattern that ends in $ has such a part.
std::optional<TermPair> with_and_without_option(Terms& terms, const Term* chain) {
  constexpr ptrdiff_t kMostOptions = 3;
  if (chain->kind != Kind::Concat || chain->lengths.max < kLargeCount) return std::nullopt;
  std::vector<const Term*> links = links_of(chain);
  const auto is_option = [](const Term* link) {
    return link->kind == Kind::Repeat && link->max == 1 && link->left->lengths.is_fixed();
  };
  const auto options = std::ranges::count_if(links, is_option);
  const auto is_rest = [&](const Term* link) {
    return is_option(link) || link->lengths.is_fixed();
  };
  const auto counted = [&](const Term* link) { return is_rest(link) || has_large_count(link); };
  if (options == 0 || options > kMostOptions || std::ranges::none_of(links, has_large_count) ||
      !std::ranges::all_of(links, counted) ||
      std::ranges::count_if(links, is_rest) + 1 < std::ssize(links)) {
    return std::nullopt;
  }
  const Term*& option = *std::ranges::find_if(links, is_option);
  option = option->left;
  const Term* with = chain_of(terms, links);
  option = terms.empty();
  return TermPair(chain_of(terms, links), with);
}

}  // namespace

RepeatsAsLengths::RepeatsAsLengths(Terms& terms, const Term* suffix)
    : terms_(terms), suffix_(suffix) {
  for (const Term* const& conjunct : items_of(Kind::And, suffix)) {
    const bool negated = conjunct->kind == Kind::Not;
    conjuncts_.push_back({.negated = negated});
    for (const Term* term : negated ? items_of(Kind::Or, conjunct->left) : Items(&conjunct, 1))
      add(term);
  }
}

void RepeatsAsLengths::add(const Term* term) {
  if (const auto cases = with_and_without_option(terms_, term)) {
    add(cases->first);
    return add(cases->second);
  }
  const Term* opened = without_count(terms_, term);
  changed_ |= opened != nullptr;
  const Window bounds{term->lengths.min, term->lengths.max};
  conjuncts_.back().alternatives.push_back(opened == nullptr ? Part{term, {}}
                                                             : Part{opened, bounds});
}

const Term* RepeatsAsLengths::term_in(Window& window) const {
  if (!changed_) return suffix_;
  for (const Conjunct& conjunct : conjuncts_) {
    for (const auto& [term, bounds] : conjunct.alternatives) {
      poll();
      if (window.min < bounds.min) window.max = std::min(window.max, bounds.min - 1);
      if (window.min <= bounds.max) window.max = std::min(window.max, bounds.max);
    }
  }
  std::vector<const Term*> items;
  for (const Conjunct& conjunct : conjuncts_) {
    std::vector<const Term*> here;
    for (const auto& [term, bounds] : conjunct.alternatives) {
      poll();
      const bool inside = bounds.min <= window.min && window.min <= bounds.max;
      if (inside && term->lengths.meets(window)) here.push_back(term);
    }
    items.push_back(conjunct.negated ? terms_.negate(terms_.any_of(here)) : terms_.any_of(here));
  }
  return terms_.all_of(items);
}

const Term* over_approximation(Terms& terms, const Term* suffix) {
  return TermMap(terms, [&](TermMap& map, const Term* term) -> const Term* {
    if (term->kind == Kind::Ahead || term->kind == Kind::Behind) return terms.empty();
    if (!has_large_count(term)) return term->kind == Kind::Not ? term : nullptr;
    return terms.repeat(map(term->left), std::min(term->min, kLargeCount), kNoLimit);
  })(suffix);
}

const Term* under_approximation(Terms& terms, const Term* suffix) {
  std::vector<const Term*> conjuncts;
  for (const Term* conjunct : items_of(Kind::And, suffix)) {
    std::vector<const Term*> links = links_of(conjunct);
    const bool anchored =
        std::ranges::any_of(links, has_large_count) && std::erase(links, terms.anything()) > 0;
    conjuncts.push_back(anchored ? chain_of(terms, links) : conjunct);
  }
  return terms.all_of(conjuncts);
}

}  // namespace jsw::regex
