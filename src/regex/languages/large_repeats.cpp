#include "regex/languages/large_repeats.h"

#include <algorithm>

#include "base/stack.h"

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

// A whole with the same strings as the chain, among those within the chain's bounds on length, and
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

class Widener {
 public:
  explicit Widener(Terms& terms) : terms_(terms) {}

  const Term* widen(const Term* term) {
    if (stack_is_low()) return on_spare_stack([&] { return widen(term); });
    if (const auto found = known_.find(term); found != known_.end()) return found->second;
    const Term* wider = widen_parts(term);
    known_.emplace(term, wider);
    return wider;
  }

 private:
  const Term* widen_parts(const Term* term) {
    if (term->kind == Kind::Ahead || term->kind == Kind::Behind) return terms_.empty();
    if (term->kind == Kind::Concat) return terms_.concat(widen(term->left), widen(term->right));
    if (term->kind == Kind::Repeat) {
      return terms_.repeat(widen(term->left), std::min(term->min, kLargeCount),
                           has_large_count(term) ? kNoLimit : term->max);
    }
    if (term->items.empty()) return term;
    std::vector<const Term*> items;
    for (const Term* item : term->items) items.push_back(widen(item));
    return term->kind == Kind::Or ? terms_.any_of(items) : terms_.all_of(items);
  }

  Terms& terms_;
  tsl::robin_map<const Term*, const Term*, MixHash> known_;
};

}  // namespace

CountsAsLengths::CountsAsLengths(Terms& terms, const Term* whole) : terms_(terms), whole_(whole) {
  for (const Term* conjunct : items_of(Kind::And, whole)) {
    if (conjunct->kind != Kind::Not) {
      add(conjunct, false);
    } else {
      for (const Term* excluded : items_of(Kind::Or, conjunct->left)) add(excluded, true);
    }
  }
}

void CountsAsLengths::add(const Term* term, bool negated) {
  const Term* opened = without_count(terms_, term);
  changed_ |= opened != nullptr;
  const Window bounds{term->lengths.min, term->lengths.max};
  parts_.push_back(opened == nullptr ? Part{term, {}, negated} : Part{opened, bounds, negated});
}

const Term* CountsAsLengths::whole_in(Window& window) const {
  if (!changed_) return whole_;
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

const Term* widened(Terms& terms, const Term* whole) { return Widener(terms).widen(whole); }

const Term* narrowed(Terms& terms, const Term* whole) {
  std::vector<const Term*> conjuncts;
  for (const Term* conjunct : items_of(Kind::And, whole)) {
    std::vector<const Term*> links = links_of(conjunct);
    const bool anchored =
        std::ranges::any_of(links, has_large_count) && std::erase(links, terms.anything()) > 0;
    conjuncts.push_back(anchored ? chain_of(terms, links) : conjunct);
  }
  return terms.all_of(conjuncts);
}

}  // namespace jsw::regex
