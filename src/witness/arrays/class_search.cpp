#include "witness/arrays/class_search.h"

#include "base/stack.h"

namespace jsw::witness {

std::optional<ClassSearch::Found> ClassSearch::find(std::vector<Gain> gains,
                                                    const mpq_class& threshold,
                                                    std::span<const Term> wishes) {
  found_.profile.resize(counted_.size());
  if (!meet()) return {};
  poll(16 * std::ssize(gains));
  std::ranges::stable_sort(gains, std::greater(), &Gain::weight);
  if (!gain(gains, threshold)) return {};
  if (wishes.empty()) return found_;
  const Found plain = found_;
  if (!add_all(wishes)) {
    for (const Term wish : wishes) add(wish);
  }
  return decide_profile(0) ? found_ : plain;
}

bool ClassSearch::meet() {
  Blame blame;
  if (const auto item = solver_.meet(demand_, blame)) {
    found_.item = *item;
    return true;
  }
  for (const FactId fact : blame) {
    poll(1 + std::ssize(blame_) / 64);
    if (std::ranges::find(blame_, fact) == blame_.end()) blame_.push_back(fact);
  }
  return false;
}

bool ClassSearch::add(Term schema) { return add_all({&schema, 1}); }

// Leaves the demand as it was if no item meets them too.
bool ClassSearch::add_all(std::span<const Term> schemas) {
  const size_t before = demand_.size();
  for (const Term schema : schemas) demand_.push_back({schema});
  if (meet()) return true;
  demand_.resize(before);
  return false;
}

// Adds some of the gains to the demand, and finds a profile for it.
bool ClassSearch::gain(std::span<const Gain> gains, const mpq_class& threshold) {
  if (stack_is_low()) return on_spare_stack([&] { return gain(gains, threshold); });
  if (threshold < 0) return decide_profile(0);
  solver_.take_step();
  mpq_class left;
  std::vector<Term> schemas;
  for (const Gain& each : gains) {
    poll(4);
    left += each.weight;
    schemas.push_back(each.schema);
  }
  const size_t before = demand_.size();
  if (left > threshold && add_all(schemas) && decide_profile(0)) return true;
  for (size_t at = 0; left > threshold; left -= gains[at++].weight) {
    demand_.resize(before);
    if (add(gains[at].schema) && gain(gains.subspan(at + 1), threshold - gains[at].weight))
      return true;
  }
  demand_.resize(before);
  return false;
}

// Reads the profile off the item. What cannot be read, since the item is not built or a pattern is
// not regular, is demanded one way or the other.
bool ClassSearch::decide_profile(size_t from) {
  if (stack_is_low()) return on_spare_stack([&] { return decide_profile(from); });
  for (size_t step = 0; step < counted_.size(); ++step) {
    const size_t at = (from + step) % counted_.size();
    const Term schema = counted_[at];
    Truth truth = Truth::Unknown;
    if (found_.item.has_value()) truth = solver_.evaluator().holds(schema, found_.item.value);
    if (truth == Truth::Unknown) {
      poll(std::ssize(demand_));
      const auto own =
          std::ranges::find(demand_, schema, [](auto each) { return each.schema.positive(); });
      if (own != demand_.end()) truth = truth_of(own->schema == schema);
    }
    poll();
    found_.profile[at] = truth == Truth::Yes;
    if (truth != Truth::Unknown) continue;
    return std::ranges::any_of(std::array{schema, !schema}, [&](Term side) {
      if (!add(side)) return false;
      if (decide_profile(at)) return true;
      demand_.pop_back();
      return false;
    });
  }
  return true;
}

}  // namespace jsw::witness
