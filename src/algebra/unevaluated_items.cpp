#include "algebra/unevaluated_items.h"

#include <map>
#include <set>

#include "algebra/unions/overlaps.h"
#include "base/limits.h"
#include "base/shortcuts.h"
#include "base/stack.h"

namespace jsw::algebra {
namespace {

// A formula about an array, as it is when the array is known to contain an item of some schema.
class GivenItem {
 public:
  GivenItem(Terms& terms, Term schema) : terms_(terms) {
    for (const Term each : {schema, kTrue}) {
      const Formula contains = terms.min_contains(0, each, json::Number::of(1));
      if (contains != kFalse) known_[contains] = kTrue;
    }
  }

  Formula operator()(Formula formula) {
    if (stack_is_low()) return on_spare_stack([&] { return (*this)(formula); });
    poll(4);
    const auto [entry, is_new] = known_.try_emplace(formula.positive(), formula.positive());
    const Node& node = terms_[formula];
    if (is_new && (node.op == Op::And || node.op == Op::OneOf)) {
      std::vector<Formula> args(node.args.begin(), node.args.end());
      for (Formula& arg : args) arg = (*this)(arg);
      entry->second = terms_.with_args(node, args);
    }
    return entry->second.negated_if(formula.negated());
  }

 private:
  Terms& terms_;
  std::map<Formula, Formula> known_;
};

}  // namespace

// A condition matters only to an item that meets the branch's schema, so it may take one for given.
ContainedItems::ContainedItems(Terms& terms, std::vector<Branch> branches, Term rest,
                               const std::function<bool()>& may_unfold)
    : terms_(terms), may_unfold_(branches.size() > 2 && may_unfold()) {
  constexpr size_t kFewCases = 8;
  std::map<Formula, std::vector<Term>> by_condition{{kTrue, {rest}}};
  std::map<uint32_t, std::vector<Branch>> by_choice;
  for (Branch& branch : branches) {
    if (may_use("a contained item"))
      branch.condition = GivenItem(terms, branch.schema)(branch.condition);
    if (branch.choice != 0 && branch.condition != kTrue && may_use("one arm covers")) {
      by_choice[branch.choice].push_back(branch);
    } else if (branch.condition != kFalse) {
      by_condition[branch.condition].push_back(branch.schema);
    }
  }
  rest_ = either(by_condition.extract(kTrue).mapped());
  for (const auto& [condition, schemas] : by_condition)
    choices_.push_back({{either(schemas), condition}});
  for (auto& [number, arms] : by_choice) choices_.push_back(std::move(arms));
  branches.clear();
  for (const std::vector<Branch>& arms : choices_) {
    condition_sets_ = std::min(condition_sets_ * (1 + arms.size()), 2 * limits::kUnevaluatedCases);
    branches.insert(branches.end(), arms.begin(), arms.end());
  }
  if (condition_sets_ <= std::max(kFewCases, 1 + branches.size())) return;
  if (!may_use("regions of items") || !may_unfold_) return;
  regions_.emplace();
  const auto fits = [&](json::Type type) { return add_regions(type, branches); };
  if (!std::ranges::all_of(json::kTypes, fits)) regions_.reset();
}

// If it must be unfolded later, halving keeps that shallow.
Term ContainedItems::either(std::span<const Term> schemas) {
  if (schemas.size() == 1) return schemas[0];
  if (may_unfold_) return terms_.any_of(schemas);
  const Term left = either(schemas.first(schemas.size() / 2));
  return !terms_.deferred_and(!left, !either(schemas.subspan(schemas.size() / 2)));
}

// One region for each set of schemas that an item of the type may meet. False if they are too many.
bool ContainedItems::add_regions(json::Type type, std::span<const Branch> branches) {
  std::map<Formula, std::vector<Formula>> by_part;
  for (const Branch& branch : branches)
    by_part[terms_.part(branch.schema, type)].push_back(branch.condition);
  const Formula always = terms_.disjoin(by_part[kTrue]);
  std::vector<Formula> parts;
  std::vector<Formula> conditions;
  for (const auto& [part, own] : by_part) {
    if (part.positive() == kTrue) continue;
    parts.push_back(part);
    conditions.push_back(terms_.disjoin(own));
  }
  const auto add = [&](Formula covered, Formula region) {
    regions_->push_back({covered, terms_.any_of(std::array{rest_, !terms_.only(type, region)})});
  };
  add(always, !terms_.disjoin(parts));

  const size_t most = std::min(condition_sets_, limits::kUnevaluatedCases);
  std::vector<std::set<uint32_t>> rivals(parts.size());
  for (const Arms& group : overlapping_groups(terms_, parts)) {
    if (std::ssize(group) >= static_cast<int>(std::bit_width(most))) return false;
    poll(std::ssize(group) * std::ssize(group));
    for (const uint32_t arm : group) rivals[arm].insert(group.begin(), group.end());
  }
  // The groups tell only of pairs, so an item may meet any clique, even one across groups.
  std::vector<Arms> sets;
  for (uint32_t arm = 0; arm < parts.size(); ++arm) sets.push_back({arm});
  for (size_t at = 0; at < sets.size(); ++at) {
    if (regions_->size() + sets.size() > most) return false;
    for (const uint32_t arm : rivals[sets[at].back()]) {
      poll(8);
      const auto overlaps = [&](uint32_t other) {
        return other < arm && rivals[other].contains(arm);
      };
      if (!std::ranges::all_of(sets[at], overlaps)) continue;
      Arms larger = sets[at];
      larger.push_back(arm);
      sets.push_back(std::move(larger));
    }
  }
  for (const Arms& met : sets) {
    std::vector<Formula> covered{always};
    std::vector<Formula> region;
    for (const uint32_t arm : met) {
      covered.push_back(conditions[arm]);
      region.push_back(parts[arm]);
    }
    for (const uint32_t arm : rivals[met[0]]) {
      if (!std::ranges::binary_search(met, arm)) region.push_back(!parts[arm]);
    }
    add(terms_.disjoin(covered), terms_.conjoin(region));
  }
  return true;
}

Formula ContainedItems::formula(const AllMeet& all_meet) {
  if (!regions_) return by_conditions(0, rest_, all_meet);
  std::vector<Formula> each;
  for (const Region& region : *regions_)
    each.push_back(terms_.disjoin({region.covered, all_meet(region.outside)}));
  return terms_.conjoin(each);
}

// The limit on cases keeps it shallow.
Formula ContainedItems::by_conditions(size_t next, Term allowed, const AllMeet& all_meet) {
  if (next == choices_.size()) return all_meet(allowed);
  std::vector<Formula> ways{by_conditions(next + 1, allowed, all_meet)};
  for (const Branch& branch : choices_[next]) {
    const Formula wider =
        by_conditions(next + 1, either(std::array{allowed, branch.schema}), all_meet);
    ways.push_back(terms_.conjoin({branch.condition, wider}));
  }
  return terms_.disjoin(ways);
}

}  // namespace jsw::algebra
