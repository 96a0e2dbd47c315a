#include "witness/objects/member_assignment.h"

#include "base/invariant.h"
#include "base/shortcuts.h"
#include "base/stack.h"
#include "witness/containers/distinct_values.h"
#include "witness/containers/matching.h"
#include "witness/objects/object_cardinality.h"

namespace jsw::witness {

bool MemberAssignment::assign_requirements() {
  // One requirement that nothing can serve is the usual failure, and has the shortest blame.
  const auto& requirements = shape_.requirements;
  for (auto each = requirements.rbegin(); each != requirements.rend(); ++each) {
    if (!can_serve_alone(*each)) return false;
  }
  JSW_ASSERT(members_.size() == shape_.required.size());
  served_.resize(members_.size());
  if (assign_from(0)) return true;
  if (met_max_size_) shape_.blame_crowding(size_, blame_);
  return false;
}

// Comparing two lists of patterns fails here once for each, without a name to test them all on.
bool MemberAssignment::suits_rules_on_its_names(FactId requirement) {
  Demand demand{shape_.obligation(requirement)};
  const Term names = shape_.names(requirement);
  poll(std::ssize(shape_.rules) / 8);
  for (const FactId rule : shape_.rules) {
    if (shape_.names(rule) == names) demand.push_back(shape_.obligation(rule));
  }
  Blame blame{requirement};
  if (demand.size() == 1 || !may_use("rules on the same names") || solver_.meet(demand, blame))
    return true;
  blame_ = std::move(blame);
  return false;
}

bool MemberAssignment::can_serve_alone(FactId requirement) {
  if (!suits_rules_on_its_names(requirement)) return false;
  const size_t first = blame_.size();
  if (candidates_for({requirement}).nth(0) != nullptr) return true;
  for (size_t at = 0; at < shape_.required.size(); ++at) {
    if (value_of_required(at, {&requirement, 1})) return true;
  }
  blame_.erase(blame_.begin(), blame_.begin() + static_cast<ptrdiff_t>(first));
  return false;
}

// Members that serve the requirement as they are come first, then a new one, then the others.
bool MemberAssignment::assign_from(size_t next) {
  if (next == shape_.requirements.size()) return true;
  if (stack_is_low()) return on_spare_stack([&] { return assign_from(next); });
  solver_.take_step();
  const size_t count = served_.size();
  std::vector<size_t> others;
  for (size_t at = 0; at < count; ++at) {
    if (!serves_already(at, shape_.requirements[next])) {
      others.push_back(at);
    } else if (try_member(at, next)) {
      return true;
    }
  }
  if (count < size_.max) {
    served_.emplace_back();
    members_.emplace_back();
    if (try_member(count, next)) return true;
    served_.pop_back();
    members_.pop_back();
  } else {
    met_max_size_ = true;
  }
  return std::ranges::any_of(others, [&](size_t at) { return try_member(at, next); });
}

bool MemberAssignment::serves_already(size_t at, FactId requirement) {
  const auto& [name, value] = members_[at];
  return name.has_value() && value.has_value() &&
         shape_.can_serve(name.value, {&requirement, 1}) == Truth::Yes &&
         solver_.evaluator().holds(shape_.obligation(requirement).schema, value.value) ==
             Truth::Yes;
}

// Assigns one requirement to that member, and then the rest. Failure leaves the members unchanged.
bool MemberAssignment::try_member(size_t at, size_t next) {
  served_[at].push_back(shape_.requirements[next]);
  if (at < shape_.required.size()) {
    if (const auto value = value_of_required(at, served_[at])) {
      const Witness before = std::exchange(members_[at].value, *value);
      if (assign_from(next + 1)) return true;
      members_[at].value = before;
    }
  } else {
    const std::vector<Assembly::Entry> before(members_.begin() + std::ssize(shape_.required),
                                              members_.end());
    if (name_new_members() && assign_from(next + 1)) return true;
    std::ranges::copy(before, members_.begin() + std::ssize(shape_.required));
  }
  served_[at].pop_back();
  return false;
}

std::optional<Witness> MemberAssignment::value_of_required(size_t at,
                                                           std::span<const FactId> served) {
  const json::Value name = solver_.terms().value(shape_.slots[shape_.required[at]].name);
  const Truth allowed = shape_.can_serve(name, served);
  if (allowed == Truth::No) return {};
  const auto value = shape_.value_for(name, served, blame_);
  return value && allowed == Truth::Unknown ? Witness::opaque(Existence::Undecided) : value;
}

bool MemberAssignment::name_new_members() {
  const size_t first = shape_.required.size();
  Matching matching;
  for (size_t at = first; at < served_.size(); ++at) {
    NewMembers& candidates = candidates_for(served_[at]);
    const auto names = [&candidates](size_t index) {
      const Assembly::Entry* member = candidates.nth(index);
      return member != nullptr ? std::optional(member->name) : std::nullopt;
    };
    if (!matching.add(1, names)) return false;
  }
  for (size_t at = first; at < served_.size(); ++at) {
    const std::vector<size_t> held = matching.held_by(at - first);
    members_[at] = held.empty() ? Assembly::Entry{Witness::opaque(matching.doubt())}
                                : *candidates_for(served_[at]).nth(held[0]);
  }
  return true;
}

NewMembers& MemberAssignment::candidates_for(const std::vector<FactId>& served) {
  return candidates_.try_emplace(served, solver_, shape_, served, blame_).first->second;
}

// A name that can serve a requirement can also just be there. So the minimum is within reach
// exactly if enough names can be there at all, however the requirements were assigned.
bool MemberAssignment::add_up_to_minimum() {
  if (members_.size() >= size_.min) return true;
  blame_.assign(1, size_.min_fact);
  NewMembers& candidates = candidates_for({});
  const mpz_class wanted = exact_min(solver_.terms(), shape_.facts(), size_);
  if (wanted > kFewestCounted && may_use("counted values")) {
    Cardinality most(solver_, Cardinality::Side::Upper, wanted);
    if (count_names(solver_, shape_, most, blame_) < wanted) return false;
  }
  const Assembly::Entry* first = candidates.nth(0);
  if (first != nullptr && !solver_.distinct().are_worth_building(wanted, first->value)) {
    Cardinality least(solver_, Cardinality::Side::Lower, wanted);
    if (Blame unused; count_names(solver_, shape_, least, unused) >= wanted) {
      members_.push_back({Witness::opaque(Existence::Unbuilt)});
      return true;
    }
  }
  tsl::robin_set<std::string_view> taken;
  for (const Assembly::Entry& member : std::span(members_).subspan(shape_.required.size())) {
    if (member.name.has_value()) taken.insert(member.name.value.string());
  }
  const uint64_t listed = solver_.distinct().worth_listing(size_.min);
  const Assembly::Entry unlisted{Witness::opaque(Existence::Uncounted)};
  for (size_t index = 0; members_.size() < size_.min; ++index) {
    poll();
    const Assembly::Entry* member = index < listed ? candidates.nth(index) : &unlisted;
    if (member == nullptr) return false;
    if (member->name.has_value() && taken.contains(member->name.value.string())) continue;
    members_.push_back(*member);
    if (!member->name.has_value()) break;
  }
  return true;
}

}  // namespace jsw::witness
