#include "witness/arrays/array_counting.h"

#include "base/invariant.h"
#include "base/shortcuts.h"
#include "witness/containers/cardinality.h"
#include "witness/containers/distinct_values.h"

namespace jsw::witness {

// The newest facts come first, since a clash most likely involves what the latest choice added.
ArrayCounting::ArrayCounting(Solver& solver, ArrayShape& shape, Blame& blame, Fill fill)
    : solver_(solver), shape_(shape), blame_(blame), fill_(std::move(fill)) {
  for (const auto* counts : {&shape.min_counts, &shape.max_counts}) {
    for (const ArrayShape::Count& count : *counts) {
      poll(4);
      schemas_.push_back(solver.terms().unfold(count.schema).positive());
    }
  }
  std::ranges::sort(schemas_);
  schemas_.erase(std::unique(schemas_.begin(), schemas_.end()), schemas_.end());
  std::map<std::pair<uint64_t, Term>, size_t> numbers;
  for (const ArrayShape::Count& count : shape.min_counts) add_tally(count, true, numbers);
  for (const ArrayShape::Count& count : shape.max_counts) add_tally(count, false, numbers);
  std::ranges::sort(tallies_, std::greater(), [](const Tally& tally) {
    poll();
    return std::max<FactId>(tally.least_fact + 1, tally.most_fact + 1);
  });
}

void ArrayCounting::add_tally(const ArrayShape::Count& count, bool is_lower,
                              std::map<std::pair<uint64_t, Term>, size_t>& numbers) {
  poll(8);
  const Term schema = solver_.terms().unfold(count.schema);
  const auto [entry, is_new] = numbers.try_emplace({count.start, schema}, tallies_.size());
  const size_t number = std::ranges::lower_bound(schemas_, schema.positive()) - schemas_.begin();
  if (is_new) tallies_.push_back({count.start, number, schema.negated()});
  Tally& tally = tallies_[entry->second];
  const mpz_class bound = exact_count(solver_.terms(), shape_.facts[count.fact]);
  if (is_lower && bound > tally.least) {
    tally.least = bound;
    tally.least_fact = count.fact;
  } else if (!is_lower && (!tally.most || bound <= *tally.most)) {
    tally.most = bound - 1;
    tally.most_fact = count.fact;
  }
}

// Listing values is slow, and in a recursive schema leads to more listing. So every class is first
// taken to have plenty, which can only admit more layouts.
std::optional<Witness> ArrayCounting::find() {
  for (const Tally& tally : tallies_) {
    if (!tally.most || tally.least <= *tally.most) continue;
    blame_ = {tally.least_fact, tally.most_fact};
    return {};
  }
  if (auto found = try_lengths(); found || !ran_out_) return found;
  lists_values_ = true;
  return try_lengths();
}

// Tries each segment as the one in which the array ends.
std::optional<Witness> ArrayCounting::try_lengths() {
  for (size_t last = 0; last < shape_.segments.size() && shape_.reaches(last, solver_); ++last) {
    if (shape_.segments[last].end < shape_.length.min) continue;
    if (auto found = find_ending_in(last)) return found;
  }
  blame_.insert(blame_.end(), shape_.unreached.begin(), shape_.unreached.end());
  blame_.insert(blame_.end(),
                {shape_.length.min_fact, shape_.length.max_fact, shape_.unique, shape_.repeated});
  return {};
}

// Items at the end beyond what the lower counts and the repeated item take can be dropped.
mpz_class ArrayCounting::longest(size_t last) const {
  const ArrayShape::Segment& segment = shape_.segments[last];
  mpz_class length = segment.start + 2;
  poll(std::ssize(tallies_));
  for (const Tally& tally : tallies_) length += tally.least;
  length = std::max(length, exact_min(solver_.terms(), shape_.facts, shape_.length));
  if (segment.end != SizeRange::kUnbounded && length > segment.end) length = segment.end;
  const auto max = exact_max(solver_.terms(), shape_.facts, shape_.length);
  return max ? std::min(length, *max) : length;
}

bool ArrayCounting::add_sums(size_t last) {
  const uint64_t start = shape_.segments[last].start;
  const mpz_class least = exact_min(solver_.terms(), shape_.facts, shape_.length) - start;
  const mpz_class most = longest(last) - start;
  if (least > most) return false;
  for (const Tally& tally : tallies_) program_.add_sum(tally.least, tally.most);
  program_.add_sum(shape_.repeated == kNoFact ? 0 : 1, 1);
  for (size_t at = 0; at < last; ++at) program_.add_sum(shape_.room(at), shape_.room(at));
  program_.add_sum(least, most);
  return true;
}

std::optional<Witness> ArrayCounting::find_ending_in(size_t last) {
  last_ = last;
  program_ = {};
  classes_.clear();
  formed_.clear();
  is_helped_.assign(tallies_.size(), false);
  if (!add_sums(last)) return {};
  if (!program_.solve([&](const auto& weights) { return price(weights); })) {
    return is_stuck_ ? std::optional(Witness::opaque(Existence::Undecided)) : std::nullopt;
  }
  std::vector<Run> runs;
  for (Class& one : classes_) {
    const mpz_class amount = program_.value(one.unknown);
    poll(4);
    if (amount == 0) continue;
    if (!lists_values_ && shape_.unique != kNoFact) one.demand = helpful_demand(one);
    for (const size_t segment : one.place) {
      runs.push_back({.segment = segment, .demand = one.demand, .item = one.item});
      runs.back().set_count(amount);
    }
  }
  std::ranges::stable_sort(runs, {}, &Run::segment);
  const auto found = fill_(runs);
  ran_out_ = ran_out_ || !found;
  // Once values are listed, only a class too large to list can fall short, which proves nothing.
  return found || !lists_values_ ? found : Witness::opaque(Existence::Uncounted);
}

// If no class helps, the weights are a proof, and only the counts that they use are to blame.
bool ArrayCounting::price(const IntegerProgram::Weights& weights) {
  solver_.take_step();
  Blame blame;
  for (size_t second = last_ + 1; second-- > 0;) {
    if (price_in({second}, weights, blame)) return true;
    for (size_t first = 0; shape_.repeated != kNoFact && first <= second; ++first) {
      if (first == second && shape_.room(first) < 2) continue;
      if (price_in({first, second}, weights, blame)) return true;
    }
  }
  for (const auto& [sum, weight] : weights) {
    if (sum >= tallies_.size()) break;
    blame.push_back(weight > 0 ? tallies_[sum].least_fact : tallies_[sum].most_fact);
  }
  blame_.insert(blame_.end(), blame.begin(), blame.end());
  poll(4 * std::ssize(blame_));
  std::ranges::sort(blame_);
  blame_.erase(std::unique(blame_.begin(), blame_.end()), blame_.end());
  return false;
}

// A weight against a schema is a loss in any case, and a gain for the items that fail it.
bool ArrayCounting::price_in(const Place& place, const IntegerProgram::Weights& weights,
                             Blame& blame) {
  const auto weight_of = [&](Id sum) {
    poll(2);
    const auto entry = weights.find(sum);
    return entry == weights.end() ? mpq_class() : entry->second;
  };
  mpq_class threshold = place.size() == 2 ? -weight_of(repeat_sum()) : mpq_class();
  std::map<size_t, mpq_class> by_schema;
  for (const size_t segment : place) {
    threshold -= weight_of(segment_sum(segment));
    for (const auto& [sum, weight] : weights) {
      if (sum >= tallies_.size()) break;
      poll(8);
      const Tally& tally = tallies_[sum];
      if (!applies(tally, segment)) continue;
      by_schema[tally.schema] += tally.negated ? -weight : weight;
      if (tally.negated) threshold -= weight;
    }
  }
  std::vector<ClassSearch::Gain> gains;
  mpq_class within_reach;
  for (const auto& [schema, weight] : by_schema) {
    poll(8);
    if (weight < 0) threshold -= weight;
    if (weight != 0) gains.push_back({schemas_[schema].negated_if(weight < 0), abs(weight)});
    within_reach += abs(weight);
  }
  if (within_reach <= threshold) return false;

  Demand demand = demand_of(place);
  for (const Class& one : classes_) {
    poll();
    if (one.place != place || !(one.is_limited || program_.is_capped(one.unknown))) continue;
    mpq_class weight;
    for (const Id sum : sums_of(place, one.profile)) weight += weight_of(sum);
    if (weight > 0) demand.push_back({beyond(one)});
  }
  std::vector<Term> wishes;
  for (size_t at = 0; at < tallies_.size(); ++at) {
    const Tally& tally = tallies_[at];
    if (tally.least > 0 && !is_helped_[at] && applies(tally, place.back()) &&
        !weights.contains(at)) {
      wishes.push_back(schema_of(tally));
    }
  }
  ClassSearch search(solver_, schemas_, std::move(demand));
  auto found = search.find(std::move(gains), threshold, wishes);
  if (!found) {
    blame.insert(blame.end(), search.blame().begin(), search.blame().end());
    return false;
  }
  if (formed_.contains({place, found->profile})) {
    is_stuck_ = true;
    return false;
  }
  if (lists_values_) {
    add_listed_classes(place[0], found->profile);
  } else {
    add_class({place, std::move(found->profile), found->item});
  }
  return true;
}

std::vector<ArrayCounting::Id> ArrayCounting::sums_of(const Place& place,
                                                      const Profile& profile) const {
  std::vector<Id> sums;
  if (place.size() == 2) sums.push_back(repeat_sum());
  for (const size_t segment : place) {
    poll(1 + std::ssize(tallies_) / 4);
    sums.push_back(segment_sum(segment));
    for (size_t at = 0; at < tallies_.size(); ++at) {
      if (applies(tallies_[at], segment) && is_counted(tallies_[at], profile)) sums.push_back(at);
    }
  }
  return sums;
}

Demand ArrayCounting::demand_of(const Place& place) const {
  Demand demand;
  for (const size_t segment : place) {
    const Demand& own = shape_.segments[segment].demand;
    demand.insert(demand.end(), own.begin(), own.end());
  }
  return demand;
}

Demand ArrayCounting::demand_of(const Place& place, const Profile& profile) const {
  Demand demand = demand_of(place);
  for (size_t at = 0; at < schemas_.size(); ++at) {
    demand.push_back({schemas_[at].negated_if(!profile[at])});
  }
  return demand;
}

// The items that meet every lower count that the class does, and no further upper one.
Demand ArrayCounting::helpful_demand(const Class& one) const {
  Demand demand = demand_of(one.place);
  for (const Tally& tally : tallies_) {
    const bool counted = is_counted(tally, one.profile);
    if (applies(tally, one.place.back()) && (counted ? tally.least > 0 : tally.most.has_value())) {
      demand.push_back({schema_of(tally).negated_if(!counted)});
    }
  }
  return demand;
}

// The items that the class cannot stand in for. With plenty of values it serves in place of any
// item that meets no further lower count and fails no further upper one.
Term ArrayCounting::beyond(const Class& one) const {
  const bool serves_others = !one.is_limited && may_use("a class serves for others");
  std::vector<Term> ways;
  for (const Tally& tally : tallies_) {
    const bool counted = is_counted(tally, one.profile);
    const bool helps =
        applies(tally, one.place.back()) && (counted ? tally.most.has_value() : tally.least > 0);
    if (helps || !serves_others) ways.push_back(schema_of(tally).negated_if(counted));
  }
  return solver_.terms().any_of(ways);
}

void ArrayCounting::add_class(Class one, std::initializer_list<std::optional<Id>> limits) {
  std::vector<Id> sums = sums_of(one.place, one.profile);
  for (const Id sum : sums) {
    if (sum < tallies_.size()) is_helped_[sum] = true;
  }
  for (const auto& limit : limits) {
    if (limit) sums.push_back(*limit);
    one.is_limited = one.is_limited || limit;
  }
  one.unknown = program_.add_unknown(sums);
  formed_.emplace(one.place, one.profile);
  classes_.push_back(std::move(one));
}

// Segments can share values, so if this class has few, those of its profile are all formed at once.
void ArrayCounting::add_listed_classes(size_t segment, const Profile& profile) {
  algebra::Terms& terms = solver_.terms();
  algebra::Values values;
  std::vector<Place> segments_of_value;
  std::vector<std::pair<Class, Id>> counted;
  std::vector<Term> counted_items;
  for (size_t step = 0; step <= last_; ++step) {
    const size_t at = (segment + step) % (last_ + 1);
    Class one{.place = {at}, .profile = profile, .demand = demand_of({at}, profile)};
    if (formed_.contains({one.place, profile})) continue;
    const auto most = fewer_values(solver_, one.demand, longest(last_), blame_);
    std::vector<json::Value> own;
    if (most && *most > kFewestCounted) {
      counted_items.push_back(terms.all_of(solver_.goal_of(one.demand).terms));
      counted.emplace_back(std::move(one), program_.add_sum(0, most));
    } else if (!list_values(one.demand, own)) {
      add_class(std::move(one));
      if (step == 0) return;
    } else if (own.empty() && step == 0) {  // inside a cycle, the item that was found may not count
      add_class(std::move(one), {program_.add_sum(0, 0)});
    }
    for (const json::Value value : own) {
      const uint32_t number = values.intern(value);
      segments_of_value.resize(values.size());
      segments_of_value[number].push_back(at);
    }
  }
  std::optional<Id> shared;
  if (counted.size() > 1) {
    const auto most =
        fewer_values(solver_, {{terms.any_of(counted_items)}}, longest(last_), blame_);
    if (most) shared = program_.add_sum(0, most);
  }
  for (auto& [one, own] : counted) add_class(std::move(one), {own, shared});
  std::map<Place, std::vector<json::Value>> pools;
  for (uint32_t number = 0; number < values.size(); ++number) {
    poll(8);
    pools[segments_of_value[number]].push_back(values[number]);
  }
  for (const auto& [segments, members] : pools) {
    const Id size = program_.add_sum(0, members.size());
    const Demand demand{{terms.enumeration(members)}};
    for (const size_t at : segments) add_class({{at}, profile, {}, demand}, {size});
  }
}

// False, and no values, unless they run out before there is one for every item of the array.
bool ArrayCounting::list_values(const Demand& demand, std::vector<json::Value>& values) {
  DistinctValues& distinct = solver_.distinct();
  const mpz_class enough = longest(last_);
  if (distinct.has_too_many_to_list(demand, enough)) return false;
  while (values.size() < enough && values.size() < distinct.worth_listing(enough)) {
    const auto next = distinct.nth(demand, values.size(), blame_);
    if (!next) return true;
    if (!next->has_value()) break;
    values.push_back(next->value);
  }
  values.clear();
  return false;
}

}  // namespace jsw::witness
