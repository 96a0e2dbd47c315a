#include "regex/languages/pruner.h"

#include <algorithm>
#include <array>

#include "base/stack.h"

namespace jsw::regex {
namespace {

constexpr int64_t kStepsPerState = 16;
constexpr size_t kMostRemembered = 6;

}  // namespace

bool Pruner::can_skip(const Term* state, Window window) {
  steps_left_ += kStepsPerState;
  const Term* suffix = suffix_of(state);
  const Items conjuncts = items_of(Kind::And, suffix);
  if (conjuncts.back()->kind != Kind::Not) return false;
  const Term* excluded = conjuncts.back()->left;
  const Term* wanted = terms_.all_of(conjuncts.first(conjuncts.size() - 1));

  const StateAndLength key{
      suffix == state ? wanted : terms_.context(std::array{wanted, state->right}), window.min};
  std::vector<Searched>& before = searched_.table_for(key)[key];
  const auto is_wider = [&](const Searched& other) {
    return other.max_length >= window.max && includes(excluded, other.excluded);
  };
  if (std::ranges::any_of(before, is_wider) || includes(excluded, wanted)) return true;
  if (before.size() == kMostRemembered) before.erase(before.begin() + kMostRemembered / 2);
  before.push_back({excluded, window.max});
  return false;
}

bool Pruner::includes(const Term* large, const Term* small) {
  if (stack_is_low()) return on_spare_stack([&] { return includes(large, small); });
  poll();
  if (large == small || large == terms_.anything() || small == terms_.nothing()) return true;
  const bool may_fit = small->kind == Kind::And || (large->lengths.min <= small->lengths.min &&
                                                    large->lengths.max >= small->lengths.max);
  if (!may_fit || steps_left_ <= 0) return false;
  --steps_left_;
  const TermPair key(large, small);
  const auto& table = known_.table_for(key);
  if (const auto found = table.find(key); found != table.end()) return found->second;
  const bool included = compare(large, small);
  if (included || steps_left_ > 0) known_.table_for(key).emplace(key, included);
  return included;
}

bool Pruner::compare(const Term* large, const Term* small) {
  const auto is_inside = [&](const Term* item) { return includes(large, item); };
  const auto is_around = [&](const Term* item) { return includes(item, small); };
  if (small->kind == Kind::Or) return std::ranges::all_of(small->items, is_inside);
  if (large->kind == Kind::And) return std::ranges::all_of(large->items, is_around);
  if (large->kind == Kind::Or && std::ranges::any_of(large->items, is_around)) return true;
  if (small->kind == Kind::And) return std::ranges::any_of(small->items, is_inside);
  if (large->kind == small->kind) {
    if (large->kind == Kind::Not) return includes(small->left, large->left);
    if (large->kind == Kind::Ahead) return includes(large->left, small->left);
    if (large->kind == Kind::Chars) return terms_.covers(large, small);
  }
  // Only infixes may be read as chains.
  if (large->kind == Kind::Or || large->kind == Kind::Not || small->kind == Kind::Not) return false;
  return compare_chains(large, small);
}

bool Pruner::compare_chains(const Term* large, const Term* small) {
  const Link wide(large, terms_.empty());
  const Link narrow(small, terms_.empty());
  if (small == terms_.empty()) return large->nullable;
  if (wide.body == large && narrow.body == small) return false;

  // The first repeat of `small` uses up some rounds of that of `large`.
  const uint64_t min_left = wide.min - std::min(wide.min, narrow.min);
  const uint64_t max_left = wide.max == kNoLimit ? kNoLimit : wide.max - narrow.max;
  if (narrow.max <= wide.max && min_left <= max_left && includes(wide.body, narrow.body) &&
      includes(terms_.concat(terms_.repeat(wide.body, min_left, max_left), wide.tail),
               narrow.tail)) {
    return true;
  }
  if (wide.head != large && wide.head->nullable && includes(wide.tail, small)) return true;
  if (narrow.head->kind == Kind::Concat) {
    return includes(
        large, terms_.concat(narrow.head->left, terms_.concat(narrow.head->right, narrow.tail)));
  }
  if (wide.head->kind == Kind::Concat) {
    return includes(terms_.concat(wide.head->left, terms_.concat(wide.head->right, wide.tail)),
                    small);
  }
  return wide.head->kind == Kind::Or &&
         std::ranges::any_of(wide.head->items, [&](const Term* item) {
           return includes(terms_.concat(item, wide.tail), small);
         });
}

}  // namespace jsw::regex
