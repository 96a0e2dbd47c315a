#include "witness/arrays/array_counting.h"

#include <map>

#include "base/error.h"
#include "base/stack.h"
#include "witness/containers/distinct_values.h"

namespace jsw::witness {

// Listing values is slow, and in a recursive schema leads to more listing. So every class is first
// taken to have plenty, which can only admit more layouts.
std::optional<Witness> ArrayCounting::find() {
  if (auto found = try_lengths(); found || !ran_out_) return found;
  lists_values_ = true;
  singles_.clear();
  return try_lengths();
}

// Tries each segment as the one in which the array ends.
std::optional<Witness> ArrayCounting::try_lengths() {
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
  blame_.insert(blame_.end(), shape_.unreached.begin(), shape_.unreached.end());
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
  one.demand.push_back(
      {count(at).schema.negated_if(at >= shape_.min_counts.size()), count(at).fact});
  one.helps[at] = true;
  return true;
}

// Items at the end beyond what the lower counts and the repeated item take can be dropped.
uint64_t ArrayCounting::useful_items() const {
  uint64_t useful = 2;
  for (const ArrayShape::Count& wanted : shape_.min_counts) {
    useful += wanted.count;
    if (useful > 2 * algebra::kHugeCount) {
      throw Error(Fault::TooLarge, "the minContains values add up to more than 2^63");
    }
  }
  return useful;
}

// A class cannot run out if it has a value for every item of the longest array that is tried.
void ArrayCounting::list_if_few(Class& one) {
  if (!lists_values_) return;
  const uint64_t longest =
      std::min(shape_.length.max,
               std::max(shape_.length.min, shape_.segments.back().start + useful_items()));
  DistinctValues& distinct = solver_.distinct();
  if (distinct.has_too_many_to_list(one.demand, longest)) return;
  std::vector<json::Value> values;
  while (values.size() < std::min(longest, distinct.worth_listing(longest))) {
    const auto next = distinct.nth(one.demand, values.size(), blame_);
    if (!next) {
      one.few_values = std::move(values);
      return;
    }
    if (!next->has_value()) return;
    values.push_back(next->value);
  }
}

// Whether the count that the class helps last is one that its values could not fail to help.
bool ArrayCounting::must_help(const Class& one) {
  Demand failing = one.demand;
  failing.back().schema = !failing.back().schema;
  return !solver_.meet(failing, blame_);
}

// Adds the populated classes that extend `partial` by counts from `next` on.
void ArrayCounting::split(const Class& partial, size_t next, std::vector<Class>& classes) {
  if (stack_is_low()) return on_spare_stack([&] { split(partial, next, classes); });
  // A class that helps them all serves in place of any other, unless its values can run out.
  Class best = partial;
  for (size_t at = next; at < count_total(); ++at) help(best, at);
  if (solver_.meet(best.demand, blame_)) {
    list_if_few(best);
    if (!best.few_values || next == count_total()) return classes.push_back(std::move(best));
  }
  if (next == count_total()) return;
  Class helping = partial;
  const bool can_help = help(helping, next) && solver_.meet(helping.demand, blame_);
  if (!can_help || !must_help(helping)) split(partial, next + 1, classes);
  if (can_help) split(helping, next + 1, classes);
}

// The classes that cannot run out, and for the values of the others, one class for each pool and
// segment. Adds the size of each pool as a bound.
std::vector<ArrayCounting::Class> ArrayCounting::pooled(std::vector<Sum>& sizes) {
  using Profile = std::map<size_t, std::vector<bool>>;  // what a value helps, in each segment
  std::vector<Class> classes;
  algebra::Values values;
  std::vector<Profile> profiles;
  for (const Class& one : singles_) {
    if (!one.few_values) {
      classes.push_back(one);
      continue;
    }
    for (const json::Value value : *one.few_values) {
      const uint32_t number = values.intern(value);
      profiles.resize(values.size());
      auto& helps = profiles[number].try_emplace(one.segments[0], one.helps).first->second;
      for (size_t at = 0; at < helps.size(); ++at) helps[at] = helps[at] || one.helps[at];
    }
  }
  std::map<Profile, std::vector<json::Value>> pools;
  for (uint32_t number = 0; number < values.size(); ++number) {
    poll(8);
    pools[profiles[number]].push_back(values[number]);
  }
  for (const auto& [profile, members] : pools) {
    Sum& size = sizes.emplace_back(Sum{.most = members.size()});
    const Demand demand{{solver_.terms().enumeration(members)}};
    for (const auto& [segment, helps] : profile) {
      size.unknowns.push_back(classes.size());
      classes.push_back({{segment}, demand, helps});
    }
  }
  return classes;
}

std::optional<Witness> ArrayCounting::find_ending_in(size_t last, std::span<const Class> repeats) {
  solver_.take_step();
  std::vector<Sum> sums;
  std::vector<Class> classes = pooled(sums);
  classes.insert(classes.end(), repeats.begin(), repeats.end());
  std::ranges::move(sums_for(last, classes), std::back_inserter(sums));
  const auto amounts = solve_sums(classes.size(), sums);
  if (!amounts) return {};
  std::vector<Run> runs;
  for (size_t at = 0; at < classes.size(); ++at) {
    if ((*amounts)[at] == 0) continue;
    for (const size_t segment : classes[at].segments) {
      runs.push_back({segment, (*amounts)[at], classes[at].demand});
    }
  }
  std::ranges::stable_sort(runs, {}, &Run::segment);
  const auto found = fill_(runs);
  ran_out_ = ran_out_ || !found;
  // Once values are listed, only a class too large to list can fall short, which proves nothing.
  return found || !lists_values_ ? found : Witness::opaque(Existence::Uncounted);
}

std::vector<Sum> ArrayCounting::sums_for(size_t last, std::span<const Class> classes) const {
  // One sum for each count, for each segment, and for the repeated item.
  std::vector<Sum> sums(count_total() + last + 2);
  const auto of_segment = std::span(sums).subspan(count_total(), last + 1);
  for (size_t at = 0; at < classes.size(); ++at) {
    poll(static_cast<int64_t>(1 + count_total()));
    for (const size_t segment : classes[at].segments) {
      of_segment[segment].unknowns.push_back(at);
      for (size_t each = 0; each < count_total(); ++each) {
        const bool counted = classes[at].helps[each] == (each < shape_.min_counts.size());
        if (counted && count(each).start <= shape_.segments[segment].start) {
          sums[each].unknowns.push_back(at);
        }
      }
    }
    if (classes[at].segments.size() == 2) sums.back().unknowns.push_back(at);
  }
  sums.back().least = sums.back().most = shape_.repeated == kNoFact ? 0 : 1;

  for (size_t each = 0; each < count_total(); ++each) {
    (each < shape_.min_counts.size() ? sums[each].least : sums[each].most) = count(each).count;
  }
  for (size_t at = 0; at <= last; ++at) {
    of_segment[at].least = of_segment[at].most = shape_.room(at);
  }
  const uint64_t start = shape_.segments[last].start;
  Sum& end = of_segment[last];
  end.least = std::max(shape_.length.min, start) - start;
  end.most = std::min(end.most, std::max(end.least, useful_items()));
  return sums;
}

}  // namespace jsw::witness
