// The generator for arrays. It first looks for a clash that has a short explanation, then tries the
// plain layout in which every `contains` has items of its own, and only then solves for the counts.
#include "base/invariant.h"
#include "base/shortcuts.h"
#include "witness/arrays/array_cardinality.h"
#include "witness/arrays/array_counting.h"
#include "witness/containers/assembly.h"
#include "witness/containers/distinct_values.h"
#include "witness/containers/matching.h"

namespace jsw::witness {
namespace {

using algebra::kHugeCount;
using algebra::Op;

class ArrayGroup final : public TypedGroup {
 public:
  explicit ArrayGroup(Solver& solver) : TypedGroup(solver), assembly_(solver.standard().largest) {}

  std::optional<Witness> generate(Blame& blame) override {
    repeats_.clear();
    if (facts_.empty()) return assembly_.array({});
    if (!newest_item_is_met(blame)) return {};
    ArrayShape shape(terms_, facts_);
    if (shape.length.min == 0) return assembly_.array({});
    if (shape.length.is_empty(blame) || !reaches_min_length(shape, blame)) return {};
    if (counts_clash(shape, blame) || has_too_few_values(shape, blame)) return {};

    std::vector<Run> runs;
    std::vector<uint64_t> taken(shape.segments.size());
    bool is_plain = shape.repeated == kNoFact;
    for (const ArrayShape::Count& wanted : shape.min_counts) {
      const auto placed = place(shape, wanted, taken, runs, blame);
      if (!placed) return {};
      is_plain = is_plain && *placed;
    }
    const auto fill = [&](std::span<const Run> layout) { return fill_runs(shape, layout, blame); };
    const bool has_counts = !shape.min_counts.empty() || !shape.max_counts.empty();
    if (is_plain && pad(shape, taken, runs)) {
      const auto found = fill(runs);
      if (found && keeps_max_counts(shape, *found)) return found;
      if (!has_counts) {  // there is no other layout
        blame.insert(blame.end(), {shape.unique, shape.length.min_fact});
        return {};
      }
      blame.clear();
    }
    return ArrayCounting(solver_, shape, blame, fill).find();
  }

  std::optional<mpz_class> count(Cardinality& bound) override {
    return count_arrays(solver_, ArrayShape(terms_, facts_), repeats_, bound);
  }

 private:
  // Comparing two long tuples fails here once for each position, so this spares preparing the rest.
  bool newest_item_is_met(Blame& blame) {
    const FactId newest = fact_count() - 1;
    if (node(newest).op != Op::Item || !facts_[newest].negated()) return true;
    Demand demand;
    poll(newest / 8);
    for (FactId fact = 0; fact <= newest; ++fact) {
      if (node(fact).op == Op::Item && node(fact).position == node(newest).position) {
        demand.push_back({node(fact).args[0].negated_if(facts_[fact].negated()), fact});
      }
    }
    if (solver_.meet(demand, blame)) return true;
    blame.push_back(newest);
    return false;
  }

  bool reaches_min_length(ArrayShape& shape, Blame& blame) {
    for (size_t at = 0; at < shape.segments.size(); ++at) {
      if (shape.segments[at].start >= shape.length.min) break;
      if (shape.reaches(at, solver_)) continue;
      blame = shape.unreached;
      blame.push_back(shape.length.min_fact);
      return false;
    }
    return true;
  }

  // Comparing two lists of counts fails here once for each count, so this spares placing the rest.
  bool counts_clash(const ArrayShape& shape, Blame& blame) {
    if (shape.min_counts.empty() || shape.max_counts.empty()) return false;
    const auto clash = [&](const ArrayShape::Count& lower, const ArrayShape::Count& upper) {
      poll();
      if (lower.count <= upper.count || upper.count == kHugeCount - 1 || lower.start < upper.start)
        return false;
      if (terms_.unfold(lower.schema) != terms_.unfold(upper.schema)) return false;
      blame.insert(blame.end(), {lower.fact, upper.fact});
      return true;
    };
    const auto clashes_above = [&](const auto& upper) {
      return clash(shape.min_counts.back(), upper);
    };
    const auto clashes_below = [&](const auto& lower) {
      return clash(lower, shape.max_counts.back());
    };
    return may_use("counts of one schema") &&
           (std::ranges::any_of(shape.max_counts, clashes_above) ||
            std::ranges::any_of(shape.min_counts, clashes_below));
  }

  // Whether all segments together have fewer values than a unique array has items.
  bool has_too_few_values(const ArrayShape& shape, Blame& blame) {
    if (shape.unique == kNoFact || shape.length.min <= kFewestCounted) return false;
    std::vector<Term> items;
    Blame why{shape.unique, shape.length.min_fact};
    for (const ArrayShape::Segment& segment : shape.segments) {
      items.push_back(terms_.all_of(solver_.goal_of(segment.demand).terms));
      for (const Obligation& obligation : segment.demand) why.push_back(obligation.fact);
    }
    const mpz_class length = exact_min(terms_, facts_, shape.length);
    if (!fewer_values(solver_, {{terms_.any_of(items)}}, length, why)) return false;
    blame = std::move(why);
    return true;
  }

  // Gives a lower count the first positions that suit it and are not taken, and says whether those
  // were enough. Returns nothing, with the blame, if all the positions that suit it are too few.
  std::optional<bool> place(ArrayShape& shape, const ArrayShape::Count& wanted,
                            std::vector<uint64_t>& taken, std::vector<Run>& runs, Blame& blame) {
    Blame why{wanted.fact};
    uint64_t unplaced = wanted.count;
    uint64_t unsuited = wanted.count;
    for (size_t at = 0; at < shape.segments.size() && unplaced > 0; ++at) {
      poll();
      if (shape.segments[at].start < wanted.start) continue;
      Demand demand = shape.segments[at].demand;
      demand.push_back({wanted.schema, wanted.fact});
      if (!solver_.meet(demand, why)) continue;
      if (!shape.reaches(at, solver_)) {
        why.insert(why.end(), shape.unreached.begin(), shape.unreached.end());
        break;
      }
      if (shape.length.max < shape.segments[at].end) why.push_back(shape.length.max_fact);
      const uint64_t count = std::min(unplaced, shape.room(at) - taken[at]);
      if (count > 0) runs.push_back({at, count, std::move(demand)});
      taken[at] += count;
      unplaced -= count;
      unsuited -= std::min(unsuited, shape.room(at));
    }
    if (unsuited == 0) return unplaced == 0;
    blame = std::move(why);
    return {};
  }

  // Adds runs for the positions before the last one taken, and up to the minimum length. False if
  // the array is too long to check against its counts.
  bool pad(const ArrayShape& shape, const std::vector<uint64_t>& taken, std::vector<Run>& runs) {
    constexpr uint64_t kLongestChecked = 4096;
    uint64_t length = shape.length.min;
    for (const Run& run : runs) {
      length = std::max(
          length, shape.segments[run.segment].start + std::min(taken[run.segment], kHugeCount));
    }
    if (!shape.max_counts.empty() && length > kLongestChecked) return false;
    if (!shape.min_counts.empty() && length >= kHugeCount) return false;
    for (size_t at = 0; at < taken.size() && shape.segments[at].start < length; ++at) {
      poll();
      const ArrayShape::Segment& segment = shape.segments[at];
      const uint64_t count = std::min(segment.end, length) - segment.start - taken[at];
      if (count > 0) runs.push_back({at, count, segment.demand});
    }
    if (length == kHugeCount) runs.back().excess = exact_min(terms_, facts_, shape.length) - length;
    if (!shape.min_counts.empty()) std::ranges::stable_sort(runs, {}, &Run::segment);
    return true;
  }

  bool keeps_max_counts(const ArrayShape& shape, const Witness& array) {
    return std::ranges::all_of(shape.max_counts, [&](const ArrayShape::Count& count) {
      return array.has_value() &&
             solver_.evaluator().atom_holds(facts_[count.fact], array.value) == Truth::Yes;
    });
  }

  std::optional<Witness> fill_runs(const ArrayShape& shape, std::span<const Run> runs,
                                   Blame& blame) {
    JSW_ASSERT(std::ranges::is_sorted(runs, {}, &Run::segment));
    repeats_.clear();
    if (shape.unique != kNoFact && (runs.size() > 1 || runs[0].count > 1)) {
      if (!choose_distinct(runs, blame)) return {};
    } else {
      for (const Run& run : runs) {
        const auto item = run.item ? run.item : solver_.meet(run.demand, blame);
        if (!item) return {};
        repeats_.push_back({*item, run.count});
      }
    }
    return assembly_.array(repeats_);
  }

  // Which runs have so many values that they can choose after the others, and too many to list.
  std::vector<bool> find_plentiful(std::span<const Run> runs) {
    DistinctValues& distinct = solver_.distinct();
    mpz_class length;
    for (const Run& run : runs) length += run.exact_count();
    std::vector<bool> is_plentiful(runs.size());
    for (size_t at = 0; at < runs.size(); ++at) {
      is_plentiful[at] = distinct.has_too_many_to_list(runs[at].demand, length);
    }
    // Only the runs that share values with this one, and choose before it, can take any away.
    for (size_t at = 0; at < runs.size() && runs.size() > 1; ++at) {
      if (is_plentiful[at] || runs[at].count <= kFewestCounted) continue;
      mpz_class wanted;
      for (size_t other = 0; other < runs.size(); ++other) {
        Demand both = runs[at].demand;
        both.insert(both.end(), runs[other].demand.begin(), runs[other].demand.end());
        const bool is_apart = solver_.solve(solver_.goal_of(both)).state == Goal::State::Empty;
        if (!is_plentiful[other] && !is_apart) wanted += runs[other].exact_count();
      }
      is_plentiful[at] = distinct.has_too_many_to_list(runs[at].demand, wanted);
    }
    return is_plentiful;
  }

  bool choose_distinct(std::span<const Run> runs, Blame& blame) {
    DistinctValues& distinct = solver_.distinct();
    for (const Run& run : runs) {
      if (fewer_values(solver_, run.demand, run.exact_count(), blame)) return false;
    }
    const std::vector<bool> is_plentiful = find_plentiful(runs);
    Matching matching;
    for (size_t at = 0; at < runs.size(); ++at) {
      const Run& run = runs[at];
      const bool plenty = is_plentiful[at];
      const uint64_t listed = plenty ? 0 : distinct.worth_listing(run.count);
      const auto candidates = [&distinct, &run, &blame, plenty, listed](size_t index) {
        if (index < listed) return distinct.nth(run.demand, index, blame);
        return std::optional(Witness::opaque(plenty ? Existence::Unbuilt : Existence::Uncounted));
      };
      if (!matching.add(run.count, candidates)) return false;
    }
    if (matching.doubt() != Existence::Built) {
      repeats_.push_back({Witness::opaque(matching.doubt())});
      return true;
    }
    for (size_t at = 0; at < runs.size(); ++at) {
      for (const size_t index : matching.held_by(at)) {
        repeats_.push_back({distinct.nth(runs[at].demand, index, blame).value()});
      }
    }
    return true;
  }

  Assembly assembly_;
  std::vector<Assembly::Repeat> repeats_;
};

}  // namespace

std::unique_ptr<TypedGroup> make_array_group(Solver& solver) {
  return std::make_unique<ArrayGroup>(solver);
}

}  // namespace jsw::witness
