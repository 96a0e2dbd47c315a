// And-merging: the rewritings applied whenever a conjunction is made. A disjunction is the
// complement of a conjunction, so they serve it too. Each keeps the meaning exactly. Bounds and
// properties are merged later, in the typed group that the search holds.
#include <iterator>

#include "algebra/terms.h"
#include "base/shortcuts.h"
#include "base/stack.h"

namespace jsw::algebra {
namespace {

// Merging longer conjunctions, or larger sets, would make a chain of n references cost n².
constexpr size_t kLongestMerged = 256;
// Factoring hides the arms that two unions share, so it pays only for wide ones.
constexpr size_t kFewestFactored = 16;

bool are_complements(Formula a, Formula b) { return a == !b; }

// The elements that occur once in a sorted list, and one copy of each that occurs more often.
template <class T>
std::pair<std::vector<T>, std::vector<T>> split_repeats(const std::vector<T>& sorted) {
  std::pair<std::vector<T>, std::vector<T>> result;
  for (size_t start = 0, end = 0; start < sorted.size(); start = end) {
    while (end < sorted.size() && sorted[end] == sorted[start]) ++end;
    (end == start + 1 ? result.first : result.second).push_back(sorted[start]);
  }
  return result;
}

template <class T>
void keep_common(std::vector<T>& sorted, std::span<const T> other) {
  poll(std::ssize(sorted));
  std::erase_if(sorted, [&](T value) { return !std::ranges::binary_search(other, value); });
}

}  // namespace

Formula Terms::merge(std::span<const Formula> formulas, bool negate_each) {
  if (formulas.empty()) return kTrue;
  if (formulas.size() == 1) return formulas[0].negated_if(negate_each);
  std::vector<Formula>& conjuncts = conjuncts_;
  conjuncts.clear();
  Formula last = kTrue;
  size_t given = 0;
  for (const Formula each : formulas) {
    const Formula formula = each.negated_if(negate_each);
    if (formula == kFalse) return kFalse;
    if (formula == kTrue) continue;
    last = formula;
    ++given;
    const Node& node = (*this)[formula];
    if (node.op == Op::And && !formula.negated() && node.args.size() <= kLongestMerged) {
      conjuncts.insert(conjuncts.end(), node.args.begin(), node.args.end());
    } else {
      conjuncts.push_back(formula);
    }
  }
  if (given <= 1) return last;
  poll(std::ssize(conjuncts));
  if (!merge_sets(conjuncts)) return kFalse;
  std::ranges::sort(conjuncts);
  conjuncts.erase(std::unique(conjuncts.begin(), conjuncts.end()), conjuncts.end());
  if (std::ranges::adjacent_find(conjuncts, are_complements) != conjuncts.end()) return kFalse;
  if (conjuncts.size() == 1) return conjuncts[0];
  if (const auto factored = factor(conjuncts)) return *factored;
  return intern({.op = Op::And, .args = conjuncts});
}

// Makes one set of the small sets among the conjuncts. False if no value is left in it.
bool Terms::merge_sets(std::vector<Formula>& conjuncts) {
  const auto is_set = [&](Formula formula) {
    const Node& node = (*this)[formula];
    return node.op == Op::In && set(node).size() <= kLongestMerged;
  };
  if (std::ranges::count_if(conjuncts, is_set) < 2 || !may_use("merged sets")) return true;
  std::optional<std::vector<Literal>> allowed;
  std::vector<Literal> excluded;
  for (const Formula formula : conjuncts) {
    if (!is_set(formula)) continue;
    const auto values = set((*this)[formula]);
    poll(std::ssize(values));
    if (formula.negated()) {
      excluded.insert(excluded.end(), values.begin(), values.end());
    } else if (allowed) {
      keep_common(*allowed, values);
    } else {
      allowed.emplace(values.begin(), values.end());
    }
  }
  std::erase_if(conjuncts, is_set);
  if (allowed) {
    std::ranges::sort(excluded);
    std::erase_if(*allowed, [&](Literal v) { return std::ranges::binary_search(excluded, v); });
  }
  conjuncts.push_back(allowed ? in(*allowed) : !in(excluded));
  return conjuncts.back() != kFalse;
}

// ¬(c ∧ x) ∧ ¬(c ∧ y) is ¬(c ∧ (x ∨ y)). The search then asserts c once, not once for every arm.
std::optional<Formula> Terms::factor(std::span<const Formula> negated_arms) {
  const auto is_arm = [&](Formula f) { return f.negated() && (*this)[f].op == Op::And; };
  if (negated_arms.size() < kFewestFactored || !std::ranges::all_of(negated_arms, is_arm))
    return {};
  const auto first = (*this)[negated_arms[0]].args;
  std::vector<Formula> common(first.begin(), first.end());
  for (const Formula arm : negated_arms) keep_common(common, (*this)[arm].args);
  if (common.empty() || !may_use("factoring")) return {};
  if (stack_is_low()) return on_spare_stack([&] { return factor(negated_arms); });

  // A copy, since `conjoin` overwrites the scratch space that `negated_arms` points into.
  std::vector<Formula> arms(negated_arms.begin(), negated_arms.end());
  std::vector<Formula> rest;
  for (Formula& arm : arms) {
    rest.clear();
    std::ranges::set_difference((*this)[arm].args, common, std::back_inserter(rest));
    arm = conjoin(rest);
  }
  common.push_back(disjoin(arms));
  return !conjoin(common);
}

Formula Terms::one_of(std::span<const Formula> formulas) {
  std::vector<Formula> sorted(formulas.begin(), formulas.end());
  std::erase(sorted, kFalse);
  if (sorted.size() <= 1) return disjoin(sorted);
  poll(std::ssize(sorted));
  std::ranges::sort(sorted);
  // An arm that occurs twice must fail.
  const auto [arms, repeated] = split_repeats(sorted);
  if (!repeated.empty()) return conjoin({one_of(arms), !disjoin(repeated)});
  // If one arm always holds, or one of a complementary pair, all the others must fail.
  if (arms[0] == kTrue) return !disjoin(std::span(arms).subspan(1));
  if (const auto pair = std::ranges::adjacent_find(arms, are_complements); pair != arms.end()) {
    sorted.erase(sorted.begin() + (pair - arms.begin()),
                 sorted.begin() + (pair - arms.begin()) + 2);
    return !disjoin(sorted);
  }

  const auto is_set = [&](Formula f) { return !f.negated() && (*this)[f].op == Op::In; };
  if (!std::ranges::all_of(arms, is_set)) return intern({.op = Op::OneOf, .args = arms});
  std::vector<Literal> values;
  for (const Formula arm : arms) std::ranges::copy(set((*this)[arm]), std::back_inserter(values));
  std::ranges::sort(values);
  values = split_repeats(values).first;
  return in(values);
}

}  // namespace jsw::algebra
