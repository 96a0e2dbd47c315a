#include "regex/languages/large_repeats.h"

#include <algorithm>

#include "regex/automata/term_map.h"

namespace jsw::regex {
namespace {

constexpr uint64_t kLargeCount = 24;

std::vector<const Term*> links_of(const Term* chain) {
  std::vector<const Term*> links;
  for (; chain->kind == Kind::Concat; chain = chain->right) {
    poll();
    links.push_back(chain->left);
  }
  links.push_back(chain);
  return links;
}

const Term* chain_of(Terms& terms, Items links) {
  const Term* chain = terms.empty();
  for (size_t i = links.size(); i > 0; --i) chain = terms.concat(links[i - 1], chain);
  return chain;
}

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

}  // namespace

RepeatsAsLengths::RepeatsAsLengths(Terms& terms, const Term* suffix)
    : terms_(terms), suffix_(suffix) {
  for (const Term* conjunct : items_of(Kind::And, suffix)) {
    if (conjunct->kind != Kind::Not) {
      add(conjunct, false);
    } else {
      for (const Term* excluded : items_of(Kind::Or, conjunct->left)) add(excluded, true);
    }
  }
}

void RepeatsAsLengths::add(const Term* term, bool negated) {
  const Term* opened = without_count(terms_, term);
  changed_ |= opened != nullptr;
  const Window bounds{term->lengths.min, term->lengths.max};
  parts_.push_back(opened == nullptr ? Part{term, {}, negated} : Part{opened, bounds, negated});
}

const Term* RepeatsAsLengths::term_in(Window& window) const {
  if (!changed_) return suffix_;
  for (const Part& part : parts_) {
    poll();
    if (window.min < part.bounds.min) window.max = std::min(window.max, part.bounds.min - 1);
    if (window.min <= part.bounds.max) window.max = std::min(window.max, part.bounds.max);
  }
  std::vector<const Term*> conjuncts;
  for (const auto& [term, bounds, negated] : parts_) {
    poll();
    const bool inside = bounds.min <= window.min && window.min <= bounds.max;
    const Term* here = inside && term->lengths.meets(window) ? term : terms_.nothing();
    conjuncts.push_back(negated ? terms_.negate(here) : here);
  }
  return terms_.all_of(conjuncts);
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
