#include "witness/containers/distinct_values.h"

#include "base/limits.h"
#include "base/stack.h"
#include "schema/validation/parts.h"
#include "witness/containers/cardinality.h"
#include "witness/search/search.h"

namespace jsw::witness {
namespace {

constexpr size_t kMostShared = 1024;
constexpr size_t kDeepestVaried = 12;
// Up to here the search is quick enough, and finds the smallest values.
constexpr size_t kFewValues = 16;
// Cheap candidates may fail this often, and so many times more for each that is taken.
constexpr size_t kFirstTries = 16;
constexpr size_t kTriesForValue = 3;

// Whether a value is so much larger than an earlier one that each may be built out of the last.
bool has_outgrown(const Witness& value, const Witness& earlier, uint64_t factor) {
  return value.size > factor * earlier.size;
}

}  // namespace

std::optional<Witness> DistinctValues::nth(const Demand& demand, size_t index, Blame& blame) {
  List& list = list_of(solver_.goal_of(demand));
  const auto value = nth(list, index);
  if (!value) solver_.blame_core(demand, list.remainder.value().core(), blame);
  return value;
}

// The search may come back here for the same goal, so the list can grow across any call.
std::optional<Witness> DistinctValues::nth(List& list, size_t index) {
  if (index >= limits::kDistinctValues) return Witness::opaque(Existence::Uncounted);
  if (stack_is_low()) return on_spare_stack([&] { return nth(list, index); });
  while (list.values.size() <= index) {
    poll();
    const size_t before = list.values.size();
    if (std::unique_ptr<Seed> seed = std::move(list.seed)) {
      const bool has_more = seed->variations ? vary(list, *seed, index + 1)
                                             : enumerate_group(list, seed->witness, index + 1);
      if (has_more && !list.seed) list.seed = std::move(seed);
      continue;
    }
    if (index > 0 && list.shared_tried < shared_.size()) {
      add_if_valid(list, shared_[list.shared_tried++], true);
      continue;
    }
    const bool is_search_slow =
        before >= kFewValues ||
        (before > 0 && has_outgrown(list.values.back(), list.values[0], 64));
    if (is_search_slow && add_larger(list)) continue;
    if (!list.remainder) list.remainder.emplace(solver_, list.goal);
    const auto found = list.remainder->find(list.values);
    if (found && found->has_value()) {
      add_seed(list, *found);
      if (is_container(found->value) && shared_.size() < kMostShared) shared_.push_back(*found);
    } else if (list.values.size() == before) {
      if (!found) return {};
      return Witness::opaque(std::max(found->existence, Existence::Uncounted));
    }
  }
  return list.values[index];
}

uint64_t DistinctValues::most_listed() const {
  constexpr uint64_t kBytesOfAValue = 64;
  return std::min<uint64_t>(solver_.standard().largest / kBytesOfAValue, limits::kDistinctValues);
}

uint64_t DistinctValues::worth_listing(const mpz_class& count) const {
  if (count <= limits::kDistinctValues) return limits::kDistinctValues;
  return solver_.standard().strict ? 0 : most_listed();
}

bool DistinctValues::has_too_many_to_list(const Demand& demand, const mpz_class& count) {
  Goal& goal = solver_.goal_of(demand);
  return solver_.solve(goal).populated() && !are_worth_building(count, goal.witness) &&
         Cardinality(solver_, Cardinality::Side::Lower, count).of(goal) >= count;
}

bool DistinctValues::are_worth_building(const mpz_class& count, const Witness& one) const {
  return one.has_value() && count <= most_listed() &&
         count.get_ui() * one.size <= solver_.standard().largest;
}

Goal& DistinctValues::with_term(const Goal& goal, Term extra) {
  std::vector<Term> terms(goal.terms.begin(), goal.terms.end());
  terms.push_back(extra);
  return solver_.goal_of(terms);
}

bool DistinctValues::meets(const Goal& goal, Value value) {
  const auto holds = [&](Term term) { return solver_.evaluator().holds(term, value); };
  return all_hold(goal.terms, holds) == Truth::Yes;
}

void DistinctValues::add(List& list, Witness witness) {
  if (!list.seen.insert(witness.value).second) return;
  witness.goal = list.goal.id;
  witness.parts = nullptr;
  list.values.push_back(witness);
  if (!is_container(witness.value)) return;
  size_t& largest = list.largest[witness.value.is(Type::Object) ? 1 : 0];
  largest = std::max(largest, schema::part_count(witness.value));
}

// The evaluator needs a value that lives on, so a candidate is copied unless it `is_kept`.
bool DistinctValues::add_if_valid(List& list, Witness candidate, bool is_kept) {
  if (solver_.standard().strict && candidate.existence != Existence::Built) return false;
  if (!candidate.has_value() || list.seen.contains(candidate.value)) return false;
  candidate.parts = nullptr;
  if (!is_kept) candidate = keep(candidate, solver_.terms().arena());
  if (!meets(list.goal, candidate.value)) return false;
  add(list, candidate);
  return true;
}

void DistinctValues::add_seed(List& list, const Witness& witness) {
  add(list, witness);
  if (witness.value.is(Type::Null) || witness.value.is(Type::Boolean)) return;
  list.seed = std::make_unique<Seed>(Seed{.witness = witness, .patience = kFirstTries});
  if (witness.parts != nullptr) list.seed->variations.emplace(witness, solver_.standard().largest);
}

// A container that is larger than all so far is new, and no value has to be excluded to find it.
bool DistinctValues::add_larger(List& list) {
  algebra::Terms& terms = solver_.terms();
  const auto above = [&](algebra::Op op, size_t size) {
    return !terms.max_size(op, json::Number::of(static_cast<int64_t>(size)));
  };
  const Term larger =
      terms.typed({kFalse, kFalse, kFalse, kFalse, above(algebra::Op::MinItems, list.largest[0]),
                   above(algebra::Op::MinProperties, list.largest[1])});
  const Goal& goal = solver_.solve(with_term(list.goal, larger));
  if (!goal.populated() || !goal.witness.has_value()) return false;
  add_seed(list, goal.witness);
  return true;
}

// A group starts over each time, so it is asked for twice what the list has.
bool DistinctValues::enumerate_group(List& list, const Witness& seed, size_t wanted) {
  if (seed.value.is(Type::Array)) return false;
  wanted = std::min(std::max(wanted, 2 * list.values.size()), limits::kDistinctValues);
  solver_.with_search([&](Search& search) {
    TypedGroup* group = search.find_group(solver_.goal(seed.goal).terms, seed.value.type(), false);
    if (group == nullptr) return;
    size_t tries = kFirstTries + kTriesForValue * wanted;
    group->enumerate([&](Value value) {
      add_if_valid(list, measured(value));
      return list.values.size() < wanted && --tries > 0;
    });
  });
  return list.values.size() >= wanted;
}

bool DistinctValues::vary(List& list, Seed& seed, size_t wanted) {
  varying_.resize(varying_depth_);
  varying_.push_back(&list);
  const Nesting nesting(varying_depth_);
  const auto parts = parts_of(seed.witness);
  seed.sources.resize(parts.size());
  // A list that waits for this part cannot be asked to grow.
  const auto candidates = [&](size_t part, size_t index) -> std::optional<Witness> {
    if (seed.sources[part] == nullptr) seed.sources[part] = &source_for(parts[part]);
    List& source = list_of(*seed.sources[part]);
    const bool is_waiting = std::ranges::find(varying(), &source) != varying().end();
    return is_waiting && index >= source.values.size() ? std::nullopt : nth(source, index);
  };
  while (list.values.size() < wanted) {
    const auto next = seed.patience-- > 0 ? seed.variations->next(candidates) : std::nullopt;
    if (!next) {
      seed.variations.reset();
      break;
    }
    if (!add_if_valid(list, *next)) continue;
    seed.patience += 1 + kTriesForValue;
    // More parts give more values for their size than deeper ones.
    if (!has_outgrown(*next, seed.witness, 4)) continue;
    if (!std::exchange(seed.tried_larger, true) && add_larger(list)) return false;
  }
  return true;
}

// Where a recursive schema comes round, the part takes the values of the list further out. Its own
// goal also holds what set the seed apart, so it would be a new one at every level.
Goal& DistinctValues::source_for(const Witness& part) {
  Goal& own = solver_.goal(part.goal);
  if (varying_[0]->values.size() >= kFewValues) {
    for (List* outer : varying()) {
      const bool is_related =
          std::ranges::find_first_of(own.terms, outer->goal.terms) != own.terms.end();
      if (is_related && meets(outer->goal, part.value)) return outer->goal;
    }
    if (varying_depth_ <= kDeepestVaried) return own;
  }
  return with_term(own, solver_.terms().typed({kTrue, kTrue, kTrue, kTrue, kFalse, kFalse}));
}

}  // namespace jsw::witness
