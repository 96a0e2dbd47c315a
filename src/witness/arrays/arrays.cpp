// The generator for arrays. It first looks for a clash that has a short explanation, then tries the
// plain layout in which every `contains` has items of its own, and only then solves for the counts.
#include "base/invariant.h"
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

    std::vector<Run> runs;
    std::vector<uint64_t> taken(shape.segments.size());
    bool is_plain = shape.max_counts.empty() && shape.repeated == kNoFact;
    for (const ArrayShape::Count& wanted : shape.min_counts) {
      const auto placed = place(shape, wanted, taken, runs, blame);
      if (!placed) return {};
      is_plain = is_plain && *placed;
    }
    const auto fill = [&](std::span<const Run> layout) { return fill_runs(shape, layout, blame); };
    if (is_plain) {
      pad(shape, taken, runs);
      if (auto found = fill(runs)) return found;
      if (shape.min_counts.empty()) {  // there is no other layout
        blame.insert(blame.end(), {shape.unique, shape.length.min_fact});
        return {};
      }
      blame.clear();
    }
    return ArrayCounting(solver_, shape, blame, fill).find();
  }

  // The array can grow without end, or one of its items has that many values.
  bool has_at_least(uint64_t count) override {
    ArrayShape shape(terms_, facts_);
    if (shape.unique != kNoFact) return false;
    Blame unused;
    const auto is_certain = [&](const ArrayShape::Segment& segment) {
      const auto item = solver_.meet(segment.demand, unused);
      return item && item->existence <= Existence::Unbuilt;
    };
    if (!shape.is_bounded() && std::ranges::all_of(shape.segments, is_certain)) return true;
    return shape.repeated == kNoFact &&
           std::ranges::any_of(repeats_, [&](const Assembly::Repeat& repeat) {
             return solver_.distinct().has_at_least(solver_.goal(repeat.item.goal), count);
           });
  }

 private:
  // Comparing two long tuples fails here once for each position, so this spares preparing the rest.
  bool newest_item_is_met(Blame& blame) {
    const FactId newest = fact_count() - 1;
    if (node(newest).op != Op::Item || !facts_[newest].negated()) return true;
    Demand demand;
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

  // Gives a lower count the first positions that suit it and are not taken, and says whether those
  // were enough. Returns nothing, with the blame, if all the positions that suit it are too few.
  std::optional<bool> place(ArrayShape& shape, const ArrayShape::Count& wanted,
                            std::vector<uint64_t>& taken, std::vector<Run>& runs, Blame& blame) {
    Blame why{wanted.fact};
    uint64_t unplaced = wanted.count;
    uint64_t unsuited = wanted.count;
    for (size_t at = 0; at < shape.segments.size() && unplaced > 0; ++at) {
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

  // Adds runs for the positions before the last one taken, and up to the minimum length.
  static void pad(const ArrayShape& shape, const std::vector<uint64_t>& taken,
                  std::vector<Run>& runs) {
    uint64_t length = shape.length.min;
    for (const Run& run : runs) {
      length = std::max(length, shape.segments[run.segment].start + taken[run.segment]);
    }
    for (size_t at = 0; at < taken.size() && shape.segments[at].start < length; ++at) {
      const ArrayShape::Segment& segment = shape.segments[at];
      const uint64_t count = std::min(segment.end, length) - segment.start - taken[at];
      if (count > 0) runs.push_back({at, count, segment.demand});
    }
    if (!shape.min_counts.empty()) std::ranges::stable_sort(runs, {}, &Run::segment);
  }

  std::optional<Witness> fill_runs(const ArrayShape& shape, std::span<const Run> runs,
                                   Blame& blame) {
    JSW_ASSERT(std::ranges::is_sorted(runs, {}, &Run::segment));
    uint64_t length = 0;
    for (const Run& run : runs)
      length = std::min(length + std::min(run.count, kHugeCount), kHugeCount);
    const bool unique = shape.unique != kNoFact && length > 1;
    // Huge bounds were relaxed. That is harmless only if nothing else can stand in their way.
    const bool has_counts =
        !shape.min_counts.empty() || !shape.max_counts.empty() || shape.dropped_max_count;
    const bool in_doubt = length == kHugeCount && (unique || (has_counts && shape.is_bounded()));

    repeats_.clear();
    if (unique) {
      if (!choose_distinct(runs, length, blame)) return {};
    } else {
      for (const Run& run : runs) {
        const auto item = solver_.meet(run.demand, blame);
        if (!item) return {};
        repeats_.push_back({*item, run.count});
      }
    }
    if (in_doubt) repeats_.push_back({Witness::opaque(Existence::Uncounted)});
    return assembly_.array(repeats_);
  }

  bool choose_distinct(std::span<const Run> runs, uint64_t length, Blame& blame) {
    DistinctValues& distinct = solver_.distinct();
    Matching matching;
    for (const Run& run : runs) {
      // With as many values as the array has items, a run can always choose last.
      const bool plenty = distinct.has_too_many_to_list(run.demand, length);
      const uint64_t listed = plenty ? 0 : distinct.worth_listing(run.count);
      const auto candidates = [&distinct, &run, &blame, plenty, listed](size_t index) {
        if (index < listed) return distinct.nth(run.demand, index, blame);
        return std::optional(Witness::opaque(plenty ? Existence::Unbuilt : Existence::Uncounted));
      };
      if (!matching.add(run.count, candidates)) return false;
    }
    if (matching.doubt() != Existence::Built)
      repeats_.push_back({Witness::opaque(matching.doubt())});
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
