#include "witness/containers/cardinality.h"

#include "base/limits.h"
#include "base/shortcuts.h"
#include "base/stack.h"
#include "json/rational.h"
#include "witness/containers/distinct_values.h"
#include "witness/search/search.h"

namespace jsw::witness {
namespace {

// Unions can make exponentially many groups. Past these a count is only less close.
constexpr size_t kGroupsOfOneType = 128;
constexpr size_t kGroupsCounted = 4096;
// Finding a group may call for another count.
constexpr size_t kNestedCounts = 3;

}  // namespace

// The cap leaves room for values that are taken away later, such as those already in an array.
Cardinality::Cardinality(Solver& solver, Side side, const mpz_class& wanted)
    : solver_(solver), side_(side), cap_(2 * wanted + limits::kDistinctValues) {}

mpz_class Cardinality::capped(const mpz_class& count) const {
  poll(4 + static_cast<int64_t>(mpz_size(count.get_mpz_t())));
  return std::min(count, cap_);
}

// A goal that is met inside its own count has a value that can hold any of its values, itself
// included, so it has no end of them.
mpz_class Cardinality::of(Goal& goal) {
  if (stack_is_low()) return on_spare_stack([&] { return of(goal); });
  poll();
  if (const auto known = known_.find(goal.id); known != known_.end()) return known->second;
  if (!solver_.solve(goal).populated()) return 0;
  const bool is_certain = goal.witness.existence <= Existence::Unbuilt;
  known_[goal.id] = is_certain ? cap_ : unknown();
  mpz_class total;
  for (const Type type : json::kTypes) {
    if (total < cap_) total += of_type(goal, type);
  }
  return known_[goal.id] = total == 0 && is_certain ? 1 : capped(total);
}

mpz_class Cardinality::of_type(const Goal& goal, Type type) {
  const auto excludes = [&](Term term) {
    return solver_.terms().part(term, type) == algebra::kFalse;
  };
  const auto count = [&](Value value) {
    const Truth truth =
        all_hold(goal.terms, [&](Term term) { return solver_.evaluator().holds(term, value); });
    return truth == Truth::Yes || (truth == Truth::Unknown && is_upper()) ? 1 : 0;
  };
  if (std::ranges::any_of(goal.terms, excludes)) return 0;
  if (type == Type::Null) return count({});
  if (type == Type::Boolean)
    return count(Value::of_boolean(false)) + count(Value::of_boolean(true));
  return of_groups(goal, type);
}

mpz_class Cardinality::of_groups(const Goal& goal, Type type) {
  algebra::Terms& terms = solver_.terms();
  std::vector<Term> rest(goal.terms.begin(), goal.terms.end());
  rest.push_back(terms.only(type));
  return solver_.with_search([&](Search& search) -> mpz_class {
    mpz_class total;
    for (size_t tried = 0; total < cap_; ++tried) {
      if (tried == kGroupsOfOneType || ++groups_ > kGroupsCounted) return total + unknown();
      TypedGroup* group = nullptr;
      if (const Nesting nesting(solver_.distinct().nested_counts); nesting.depth <= kNestedCounts) {
        group = search.find_group(rest, type, true);
      } else {
        return total + unknown();
      }
      // It also finds none if the values that are left cannot be built.
      if (group == nullptr) return is_upper() && solver_.solve(rest).populated() ? cap_ : total;
      total += group->count(*this).value_or(unknown());
      rest.push_back(!terms.only(type, terms.conjoin(group->facts())));
    }
    return total;
  });
}

std::optional<mpz_class> fewer_values(Solver& solver, const Demand& demand, const mpz_class& count,
                                      Blame& blame) {
  if (count <= kFewestCounted || !may_use("counted values")) return {};
  mpz_class most = Cardinality(solver, Cardinality::Side::Upper, count).of(demand);
  if (most >= count) return {};
  for (const Obligation& obligation : demand) blame.push_back(obligation.fact);
  return most;
}

mpz_class exact_count(const algebra::Terms& terms, Formula atom) {
  const algebra::Node& node = terms[atom];
  if (node.count < algebra::kHugeCount) return node.count;
  return json::to_rational(terms.number(node)).get_num();
}

mpz_class exact_min(const algebra::Terms& terms, std::span<const Formula> facts,
                    const SizeRange& size) {
  if (size.min < algebra::kHugeCount) return size.min;
  return exact_count(terms, facts[size.min_fact]) + terms[facts[size.min_fact]].position;
}

std::optional<mpz_class> exact_max(const algebra::Terms& terms, std::span<const Formula> facts,
                                   const SizeRange& size) {
  if (size.max_fact == kNoFact) return {};
  return exact_count(terms, facts[size.max_fact]) - 1;
}

}  // namespace jsw::witness
