#include "witness/containers/distinct_values.h"

#include "base/budget.h"
#include "base/limits.h"
#include "schema/validation/parts.h"
#include "witness/containers/assembly.h"
#include "witness/search/search.h"

namespace jsw::witness {
namespace {

using algebra::kFalse;
using algebra::kTrue;
using json::Type;
using json::Value;

constexpr int kGroupsCounted = 4;
constexpr size_t kMostShared = 1024;
constexpr int kDeepestLeaf = 4;
constexpr size_t kMostLeaves = 24;

bool is_container(Value value) { return value.is(Type::Array) || value.is(Type::Object); }

std::span<const Witness> parts_of(const Witness& witness) {
  if (witness.parts == nullptr) return {};
  return {witness.parts, schema::part_count(witness.value)};
}

// Arrays and objects above these sizes, and the numbers and strings that meet `scalars`.
Term larger_than(algebra::Terms& terms, std::array<size_t, 2> sizes, Formula scalars) {
  const auto above = [&](algebra::Op op, size_t size) {
    return !terms.max_size(op, json::Number::of(static_cast<int64_t>(size)));
  };
  return terms.typed({kFalse, kFalse, scalars, scalars, above(algebra::Op::MinItems, sizes[0]),
                      above(algebra::Op::MinProperties, sizes[1])});
}

// The search slows down with many values to exclude, or if it builds each out of the last.
bool is_search_slow(std::span<const Witness> values) {
  constexpr size_t kFewValues = 16;
  constexpr uint64_t kMostGrowth = 64;
  return values.size() >= kFewValues ||
         (!values.empty() && values.back().size > kMostGrowth * values[0].size);
}

// How many cheap values to try, before the search is the better way.
size_t tries_for(size_t wanted) { return 3 * wanted + 16; }

}  // namespace

std::optional<Witness> DistinctValues::nth(const Demand& demand, size_t index, Blame& blame) {
  std::span<const Term> core;
  const auto value = nth(solver_.goal_of(demand), index, core);
  if (!value) solver_.blame_core(demand, core, blame);
  return value;
}

// The search may come back here for the same goal, so the list can grow across any call.
std::optional<Witness> DistinctValues::nth(Goal& goal, size_t index, std::span<const Term>& core) {
  if (index >= limits::kDistinctValues) return Witness::opaque(Existence::Uncounted);
  List& list = lists_[goal.id];
  while (list.values.size() <= index) {
    if (const auto seed = list.seed) {
      const size_t wanted =
          std::min(std::max(index + 1, 2 * list.values.size()), limits::kDistinctValues);
      const bool has_more = is_container(seed->value) ? vary_leaves(goal, list, wanted)
                                                      : enumerate_group(goal, list, wanted);
      if (!has_more) list.seed.reset();
      continue;
    }
    if (index > 0 && list.shared_tried < shared_.size()) {
      add_if_valid(goal, list, shared_[list.shared_tried++]);
      continue;
    }
    if (is_search_slow(list.values) && add_larger(goal, list)) continue;
    if (list.rest == nullptr) {
      std::vector<Value> known;
      known.reserve(list.values.size());
      for (const Witness& witness : list.values) known.push_back(witness.value);
      list.rest = &with_term(goal, !solver_.terms().enumeration(known));
    }
    const size_t before = list.values.size();
    const Goal& rest = solver_.solve(*list.rest);
    if (rest.populated() && rest.witness.has_value()) {
      add(goal, list, rest.witness);
      if (is_container(rest.witness.value) && shared_.size() < kMostShared) {
        shared_.push_back(rest.witness);
      }
      if (rest.witness.value.type() >= Type::Number) list.seed = rest.witness;
    } else if (rest.populated()) {
      return Witness::opaque(std::max(rest.witness.existence, Existence::Uncounted));
    } else if (list.values.size() == before) {
      core = rest.core;
      return {};
    }
  }
  return list.values[index];
}

uint64_t DistinctValues::most_listed() const {
  constexpr uint64_t kBytesOfAValue = 64;
  return std::min<uint64_t>(solver_.standard().largest / kBytesOfAValue, limits::kDistinctValues);
}

uint64_t DistinctValues::worth_listing(uint64_t count) const {
  if (count <= limits::kDistinctValues) return limits::kDistinctValues;
  return solver_.standard().strict ? 0 : most_listed();
}

bool DistinctValues::has_too_many_to_list(const Demand& demand, uint64_t count) {
  const Goal& goal = solver_.solve(solver_.goal_of(demand));
  return goal.populated() && !are_worth_building(count, goal.witness) && has_at_least(goal, count);
}

bool DistinctValues::are_worth_building(uint64_t count, const Witness& one) const {
  return one.has_value() && count <= most_listed() &&
         count * one.size <= solver_.standard().largest;
}

// Asks a few typed groups of each type whether they alone have that many.
bool DistinctValues::has_at_least(const Goal& goal, uint64_t count) {
  if (counting_depth_ == kDeepestLeaf) return false;
  const std::unique_ptr<int, void (*)(int*)> restore(&++counting_depth_, [](int* n) { --*n; });
  algebra::Terms& terms = solver_.terms();
  return solver_.with_search([&](Search& search) {
    return std::ranges::any_of(std::span(json::kTypes).subspan(2), [&](Type type) {
      std::vector<Term> untried(goal.terms.begin(), goal.terms.end());
      untried.push_back(larger_than(terms, {}, kTrue));
      for (int tried = 0; tried < kGroupsCounted; ++tried) {
        TypedGroup* group = search.find_group(untried, type, true);
        if (group == nullptr) break;
        if (group->has_at_least(count)) return true;
        untried.push_back(!terms.only(type, terms.conjoin(group->facts())));
      }
      return false;
    });
  });
}

Goal& DistinctValues::with_term(const Goal& goal, Term extra) {
  std::vector<Term> terms(goal.terms.begin(), goal.terms.end());
  terms.push_back(extra);
  return solver_.goal_of(terms);
}

void DistinctValues::add(const Goal& goal, List& list, Witness witness) {
  if (list.seen.contains(witness.value)) return;
  witness.goal = goal.id;
  list.values.push_back(witness);
  list.seen.insert(witness.value);
  list.rest = nullptr;
  if (!is_container(witness.value)) return;
  size_t& largest = list.largest[witness.value.is(Type::Object) ? 1 : 0];
  largest = std::max(largest, schema::part_count(witness.value));
}

// A container that is larger than all so far is new, and no value has to be excluded to find it.
bool DistinctValues::add_larger(const Goal& goal, List& list) {
  const Goal& larger =
      solver_.solve(with_term(goal, larger_than(solver_.terms(), list.largest, kFalse)));
  if (!larger.populated() || !larger.witness.has_value()) return false;
  add(goal, list, larger.witness);
  list.seed = larger.witness;
  return true;
}

void DistinctValues::add_if_valid(const Goal& goal, List& list, const Witness& witness) {
  if (solver_.standard().strict && witness.existence != Existence::Built) return;
  if (!witness.has_value() || list.seen.contains(witness.value)) return;
  const auto holds = [&](Term term) { return solver_.evaluator().holds(term, witness.value); };
  if (all_hold(goal.terms, holds) == Truth::Yes) add(goal, list, witness);
}

bool DistinctValues::enumerate_group(const Goal& goal, List& list, size_t wanted) {
  const Witness seed = *list.seed;
  solver_.with_search([&](Search& search) {
    TypedGroup* group = search.find_group(solver_.goal(seed.goal).terms, seed.value.type(), false);
    if (group == nullptr) return;
    size_t tries = tries_for(wanted);
    group->enumerate([&](Value value) {
      if (!list.seen.contains(value)) {
        add_if_valid(goal, list, keep(Witness::of_scalar(value), solver_.terms().arena()));
      }
      return list.values.size() < wanted && --tries > 0;
    });
  });
  return list.values.size() >= wanted;
}

bool DistinctValues::vary_leaves(const Goal& goal, List& list, size_t wanted) {
  const Witness seed = *list.seed;
  std::vector<Leaf> leaves;
  find_leaves(seed, kDeepestLeaf, leaves);
  for (size_t tries = tries_for(wanted); tries > 0 && list.values.size() < wanted; --tries) {
    std::span<const Leaf> unused = leaves;
    add_if_valid(goal, list, with_leaves(seed, kDeepestLeaf, unused));
    if (!advance(leaves)) return false;
  }
  return list.values.size() >= wanted;
}

void DistinctValues::find_leaves(const Witness& witness, int depth, std::vector<Leaf>& leaves) {
  if (leaves.size() == kMostLeaves) return;
  if (!is_container(witness.value)) {
    const Term scalars = solver_.terms().typed({kTrue, kTrue, kTrue, kTrue, kFalse, kFalse});
    Goal& own = with_term(solver_.goal(witness.goal), scalars);
    std::span<const Term> unused;
    const auto first = nth(own, 0, unused);
    leaves.push_back({&own, 0, first.value_or(witness), first.value_or(witness)});
  } else if (depth > 0) {
    for (const Witness& part : parts_of(witness)) find_leaves(part, depth - 1, leaves);
  }
}

// The witness with its leaves replaced, in the order in which find_leaves met them.
Witness DistinctValues::with_leaves(const Witness& witness, int depth,
                                    std::span<const Leaf>& leaves) {
  if (leaves.empty()) return witness;
  if (!is_container(witness.value)) return std::exchange(leaves, leaves.subspan(1))[0].value;
  if (depth == 0 || witness.parts == nullptr) return witness;
  std::vector<Assembly::Repeat> items;
  std::vector<Assembly::Entry> entries;
  for (const Witness& part : parts_of(witness)) {
    const Witness changed = with_leaves(part, depth - 1, leaves);
    if (witness.value.is(Type::Array)) {
      items.push_back({changed});
    } else {
      const std::string_view name = witness.value.members()[entries.size()].name;
      entries.push_back({Witness::of_scalar(Value::of_string(name)), changed});
    }
  }
  Assembly assembly(solver_.standard().largest);
  Witness whole = entries.empty() ? assembly.array(items) : assembly.object(entries);
  whole.parts = nullptr;
  return keep(whole, solver_.terms().arena());
}

// Counts through the values of the leaves like an odometer. False once it has gone round.
bool DistinctValues::advance(std::vector<Leaf>& leaves) {
  for (Leaf& leaf : leaves) {
    std::span<const Term> unused;
    const auto next = nth(*leaf.scalars, ++leaf.index, unused);
    if (next && next->has_value()) {
      leaf.value = *next;
      return true;
    }
    leaf.index = 0;
    leaf.value = leaf.first;
  }
  return false;
}

}  // namespace jsw::witness
