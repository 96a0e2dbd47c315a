#include "witness/array_counting.h"

#include "base/error.h"
#include "base/stack.h"
#include "witness/distinct_values.h"

namespace jsw::witness {

// Tries each segment as the one in which the array ends.
std::optional<Witness> ArrayCounting::find() {
  std::vector<std::vector<Class>> repeats;  // the classes of each pair of segments that has any
  if (shape_.repeated == kNoFact) repeats.emplace_back();
  for (size_t last = 0; last < shape_.segments.size() && shape_.reaches(last, solver_); ++last) {
    add_classes({last}, singles_);
    for (size_t other = 0; shape_.repeated != kNoFact && other <= last; ++other) {
      if (other == last && shape_.room(last) < 2) continue;
      add_classes({other, last}, repeats.emplace_back());
      if (repeats.back().empty()) repeats.pop_back();
    }
    if (shape_.segments[last].end < shape_.length.min) continue;
    for (const std::vector<Class>& pair : repeats) {
      if (auto found = find_ending_in(last, pair)) return found;
    }
  }
  blame_.insert(blame_.end(), shape_.limit.begin(), shape_.limit.end());
  blame_.insert(blame_.end(),
                {shape_.length.min_fact, shape_.length.max_fact, shape_.unique, shape_.repeated});
  for (size_t at = 0; at < count_total(); ++at) blame_.push_back(count(at).fact);
  return {};
}

void ArrayCounting::add_classes(std::vector<size_t> segments, std::vector<Class>& classes) {
  Class plain{std::move(segments), {}, std::vector<bool>(count_total())};
  for (const size_t segment : plain.segments) {
    const Demand& own = shape_.segments[segment].demand;
    plain.demand.insert(plain.demand.end(), own.begin(), own.end());
  }
  if (solver_.meet(plain.demand, blame_)) split(plain, 0, classes);
}

// Makes the class help a count. False if the count starts after it.
bool ArrayCounting::help(Class& one, size_t at) const {
  if (count(at).start > shape_.segments[one.segments.back()].start) return false;
  one.demand.push_back({count(at).schema.negated_if(at >= shape_.needs.size()), count(at).fact});
  one.helps[at] = true;
  return true;
}

// An array needs no more items at its end than the needs and the repeated item take.
uint64_t ArrayCounting::useful_items() const {
  uint64_t useful = 2;
  for (const ArrayShape::Count& need : shape_.needs) {
    useful += need.count;
    if (useful > 2 * algebra::kHugeCount) {
      throw Error(Fault::TooLarge, "the minContains values add up to more than 2^63");
    }
  }
  return useful;
}

// Whether the class has a value for every item of the longest array that is tried.
bool ArrayCounting::never_runs_out(const Class& one) {
  if (shape_.unique == kNoFact) return true;
  const uint64_t longest =
      std::min(shape_.length.max,
               std::max(shape_.length.min, shape_.segments.back().start + useful_items()));
  DistinctValues& distinct = solver_.distinct();
  if (longest > distinct.most_listed()) return distinct.has_too_many_to_list(one.demand, longest);
  Blame unused;
  const auto last = distinct.nth(one.demand, longest - 1, unused);
  return last && last->has_value();
}

// Adds the populated classes that extend `partial` by counts from `next` on.
void ArrayCounting::split(const Class& partial, size_t next, std::vector<Class>& classes) {
  if (stack_is_low()) return on_spare_stack([&] { split(partial, next, classes); });
  if (next == count_total()) return classes.push_back(partial);
  // A class that helps them all serves in place of any other, unless its values can run out.
  Class best = partial;
  for (size_t at = next; at < count_total(); ++at) help(best, at);
  if (solver_.meet(best.demand, blame_) && never_runs_out(best)) {
    return classes.push_back(std::move(best));
  }
  split(partial, next + 1, classes);
  Class helping = partial;
  if (help(helping, next) && solver_.meet(helping.demand, blame_))
    split(helping, next + 1, classes);
}

std::optional<Witness> ArrayCounting::find_ending_in(size_t last, std::span<const Class> repeats) {
  std::vector<const Class*> classes;
  for (const Class& one : singles_) classes.push_back(&one);
  for (const Class& one : repeats) classes.push_back(&one);
  for (;;) {
    solver_.take_step();
    const auto amounts = solve_sums(classes.size(), sums_for(last, classes));
    if (!amounts) return {};
    std::vector<std::pair<size_t, size_t>> used;  // segment and class
    for (size_t at = 0; at < classes.size(); ++at) {
      if ((*amounts)[at] == 0) continue;
      for (const size_t segment : classes[at]->segments) used.emplace_back(segment, at);
    }
    std::ranges::sort(used);
    std::vector<Run> runs;
    runs.reserve(used.size());
    for (const auto& [segment, at] : used) {
      runs.push_back({segment, (*amounts)[at], classes[at]->demand});
    }
    Matching::Shortage shortage;
    if (auto found = fill_(runs, shortage)) return found;
    Sum& bound = shortages_.emplace_back(Sum{.most = shortage.values});
    for (const size_t run : shortage.claims) bound.unknowns.push_back(used[run].second);
  }
}

std::vector<Sum> ArrayCounting::sums_for(size_t last, std::span<const Class* const> classes) const {
  // One sum for each count, for each segment, and for the repeated item.
  std::vector<Sum> sums(count_total() + last + 2);
  const auto of_segment = std::span(sums).subspan(count_total(), last + 1);
  for (size_t at = 0; at < classes.size(); ++at) {
    poll(static_cast<int64_t>(1 + count_total()));
    for (const size_t segment : classes[at]->segments) {
      of_segment[segment].unknowns.push_back(at);
      for (size_t each = 0; each < count_total(); ++each) {
        const bool counted = classes[at]->helps[each] == (each < shape_.needs.size());
        if (counted && count(each).start <= shape_.segments[segment].start) {
          sums[each].unknowns.push_back(at);
        }
      }
    }
    if (classes[at]->segments.size() == 2) sums.back().unknowns.push_back(at);
  }
  sums.back().least = sums.back().most = shape_.repeated == kNoFact ? 0 : 1;

  for (size_t each = 0; each < count_total(); ++each) {
    (each < shape_.needs.size() ? sums[each].least : sums[each].most) = count(each).count;
  }
  for (size_t at = 0; at <= last; ++at)
    of_segment[at].least = of_segment[at].most = shape_.room(at);
  const uint64_t start = shape_.segments[last].start;
  Sum& end = of_segment[last];
  end.least = std::max(shape_.length.min, start) - start;
  end.most = std::min(end.most, std::max(end.least, useful_items()));
  sums.insert(sums.end(), shortages_.begin(), shortages_.end());
  return sums;
}

}  // namespace jsw::witness
