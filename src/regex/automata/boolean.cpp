// Unions and intersections of terms. Beyond sorting and flattening, three rules keep derivatives
// few: alternatives that differ in one count are joined, so a{3}b | a{4}b is a{3,4}b; a conjunct
// that a negated one covers is a contradiction, so P ∧ ¬Q ends as soon as the two have the same
// remainder; and an And is never nested in an And through an Or, or a lookahead inside a repeat
// would nest them without end.
#include <algorithm>
#include <array>
#include <tuple>

#include "base/stack.h"
#include "regex/automata/terms.h"

namespace jsw::regex {
namespace {

// How far two chains are compared. Giving up is always sound.
constexpr int kMostLinks = 32;

// Chains that differ only in their counts become neighbours, with the lower counts first.
void sort_by_shape(std::vector<const Term*>& terms) {
  std::sort(terms.begin(), terms.end(), [](const Term* a, const Term* b) {
    poll();
    return std::tie(a->shape, a->lengths.min, b->lengths.max, a->hash) <
           std::tie(b->shape, b->lengths.min, a->lengths.max, b->hash);
  });
}

// Replaces neighbours of one shape by what `merge` makes of them, unless that is null.
template <class Merge>
void merge_neighbours(std::vector<const Term*>& terms, Merge merge) {
  sort_by_shape(terms);
  size_t kept = 0;
  uint64_t shape = 0;
  for (const Term* term : terms) {
    const Term* merged = kept > 0 && shape == term->shape ? merge(terms[kept - 1], term) : nullptr;
    if (merged == nullptr) ++kept;
    terms[kept - 1] = merged == nullptr ? term : merged;
    shape = term->shape;
  }
  terms.resize(kept);
}

// Joining may have left an item out of order, which is then missed.
Items of_same_shape(Items sorted, const Term* term) {
  const auto first = std::ranges::lower_bound(sorted, term->shape, {}, &Term::shape);
  return {first, std::find_if(first, sorted.end(),
                              [&](const Term* item) { return item->shape != term->shape; })};
}

bool is_union_with_intersection(const Term* term) {
  const auto is_intersection = [](const Term* item) { return item->kind == Kind::And; };
  return term->kind == Kind::Or && std::ranges::any_of(term->items, is_intersection);
}

}  // namespace

bool Terms::covers(const Term* large, const Term* small) {
  for (int links = 0; links < kMostLinks; ++links) {
    poll();
    if (large == small || large == anything_) return true;
    if (large->lengths.min > small->lengths.min || large->lengths.max < small->lengths.max) break;
    const Link wide(large, empty_);
    const Link narrow(small, empty_);
    const bool same_body = wide.body == narrow.body ||
                           (wide.body->kind == Kind::Chars && narrow.body->kind == Kind::Chars &&
                            alphabet_.intersect(narrow.body->chars, ~wide.body->chars).empty());
    const bool open_ended = Link(wide.tail, empty_).head == anything_;
    if (same_body && wide.min <= narrow.min && (narrow.max <= wide.max || open_ended)) {
      small = narrow.tail;
    } else if (!wide.head->nullable || large == empty_) {
      break;
    }
    large = wide.tail;
  }
  return false;
}

// One chain for the union of two, or null.
const Term* Terms::join(const Term* a, const Term* b, int depth) {
  if (depth == 0 && covers(a, b)) return a;
  if (depth == 0 && covers(b, a)) return b;
  const Link first(a, empty_);
  const Link second(b, empty_);
  if (first.body != second.body || depth == kMostLinks) return nullptr;
  if (first.head == second.head) {
    const Term* tail = join(first.tail, second.tail, depth + 1);
    return tail == nullptr ? nullptr : concat(first.head, tail);
  }
  const bool touch =
      std::max(first.min, second.min) <= saturating_add(std::min(first.max, second.max), 1);
  if (first.tail != second.tail || !touch) return nullptr;
  return concat(
      repeat(first.body, std::min(first.min, second.min), std::max(first.max, second.max)),
      first.tail);
}

const Term* Terms::list(Kind kind, const List& items) {
  if (items.empty()) return kind == Kind::Or ? nothing_ : anything_;
  return items.size() == 1 ? items[0] : intern({.kind = kind, .items = items});
}

const Term* Terms::any_of(Items alternatives) {
  if (alternatives.size() == 1) return alternatives[0];
  List items;
  items.reserve(alternatives.size() + 4);
  CharClass single_characters;
  for (const Term* const& alternative : alternatives) {
    if (alternative == anything_) return anything_;
    for (const Term* item : items_of(Kind::Or, alternative)) {
      poll();
      if (item->kind == Kind::Chars) {
        single_characters = alphabet_.unite(single_characters, item->chars);
      } else if (item != nothing_) {
        items.push_back(item);
      }
    }
  }
  if (!single_characters.empty()) items.push_back(chars(single_characters));
  merge_neighbours(items, [&](const Term* a, const Term* b) { return join(a, b, 0); });
  return list(Kind::Or, items);
}

const Term* Terms::distribute(List conjuncts, size_t choice) {
  if (stack_is_low()) return on_spare_stack([&] { return distribute(conjuncts, choice); });
  List alternatives;
  for (const Term* alternative : conjuncts[choice]->items) {
    conjuncts[choice] = alternative;
    alternatives.push_back(all_of(conjuncts));
  }
  return any_of(alternatives);
}

bool Terms::contradicts(const List& conjuncts, const Term* excluded) {
  // An equal alternative is found by its shape. Trying every pair is for short lists only.
  constexpr size_t kMostPairs = 256;
  const Items larger = items_of(Kind::Or, excluded);
  return std::ranges::any_of(conjuncts, [&](const Term* const& conjunct) {
    const Items smaller = items_of(Kind::Or, conjunct);
    return conjunct == excluded || std::ranges::all_of(smaller, [&](const Term* small) {
             const Items likely = larger.size() * smaller.size() <= kMostPairs
                                      ? larger
                                      : of_same_shape(larger, small);
             return std::ranges::any_of(likely,
                                        [&](const Term* large) { return covers(large, small); });
           });
  });
}

const Term* Terms::all_of(Items suffixes) {
  if (suffixes.size() == 1) return suffixes[0];
  List conjuncts;
  conjuncts.reserve(suffixes.size() + 2);
  const Term* negation = nullptr;
  List excluded;  // when there are several negations
  for (const Term* const& suffix : suffixes) {
    if (suffix == nothing_) return nothing_;
    for (const Term* item : items_of(Kind::And, suffix)) {
      poll();
      if (item->kind != Kind::Not) {
        if (item != anything_) conjuncts.push_back(item);
      } else if (negation == nullptr) {
        negation = item;
      } else {
        excluded.push_back(item->left);
      }
    }
  }
  merge_neighbours(conjuncts, [&](const Term* a, const Term* b) -> const Term* {
    if (covers(a, b)) return b;
    return covers(b, a) ? a : nullptr;
  });
  if (!excluded.empty()) {
    excluded.push_back(negation->left);
    negation = negate(any_of(excluded));
  }
  if (negation != nullptr) {
    if (negation == nothing_ || contradicts(conjuncts, negate(negation))) return nothing_;
    conjuncts.push_back(negation);
  }
  const auto choice = std::ranges::find_if(conjuncts, is_union_with_intersection);
  if (choice == conjuncts.end() || conjuncts.size() == 1) return list(Kind::And, conjuncts);
  return distribute(conjuncts, static_cast<size_t>(choice - conjuncts.begin()));
}

const Term* Terms::either(const Term* a, const Term* b) {
  if (a == nothing_ || a == b) return b;
  return b == nothing_ ? a : any_of(std::array{a, b});
}

const Term* Terms::both(const Term* a, const Term* b) {
  if (a == anything_ || a == b) return b;
  return b == anything_ ? a : all_of(std::array{a, b});
}

}  // namespace jsw::regex
