#include "witness/objects/member_assignment.h"

#include "base/stack.h"
#include "witness/containers/distinct_values.h"
#include "witness/containers/matching.h"

namespace jsw::witness {

bool Seating::seat_requirements() {
  // One requirement that nothing can serve is the usual failure, and has the shortest blame.
  const auto& requirements = shape_.requirements;
  for (auto each = requirements.rbegin(); each != requirements.rend(); ++each) {
    if (!has_seat_alone(*each)) return false;
  }
  served_.resize(members_.size());
  if (seat_from(0)) return true;
  if (was_full_) {
    blame_.push_back(size_.max_fact);
    for (const uint32_t slot : shape_.required) blame_.push_back(shape_.slots[slot].required_by);
  }
  return false;
}

bool Seating::has_seat_alone(FactId requirement) {
  const size_t first = blame_.size();
  if (offers_for({requirement}).nth(0) != nullptr) return true;
  for (size_t seat = 0; seat < shape_.required.size(); ++seat) {
    if (value_of_required(seat, {&requirement, 1})) return true;
  }
  blame_.erase(blame_.begin(), blame_.begin() + static_cast<ptrdiff_t>(first));
  return false;
}

bool Seating::seat_from(size_t next) {
  if (next == shape_.requirements.size()) return true;
  if (stack_is_low()) return on_spare_stack([&] { return seat_from(next); });
  solver_.take_step();
  const size_t seats = served_.size();
  std::vector<size_t> others;
  for (size_t seat = 0; seat < seats; ++seat) {
    if (!serves_already(seat, shape_.requirements[next])) {
      others.push_back(seat);
    } else if (try_seat(seat, next)) {
      return true;
    }
  }
  if (seats < size_.max) {
    served_.emplace_back();
    members_.emplace_back();
    if (try_seat(seats, next)) return true;
    served_.pop_back();
    members_.pop_back();
  } else {
    was_full_ = true;
  }
  return std::ranges::any_of(others, [&](size_t seat) { return try_seat(seat, next); });
}

bool Seating::serves_already(size_t seat, FactId requirement) {
  const auto& [name, value] = members_[seat];
  Evaluator& evaluator = solver_.evaluator();
  return name.has_value() && value.has_value() &&
         evaluator.holds(shape_.names(requirement), name.value) == Truth::Yes &&
         evaluator.holds(shape_.obligation(requirement).schema, value.value) == Truth::Yes;
}

// Seats one requirement there, and then the rest. On failure the seats are as they were.
bool Seating::try_seat(size_t seat, size_t next) {
  served_[seat].push_back(shape_.requirements[next]);
  if (seat < shape_.required.size()) {
    if (const auto value = value_of_required(seat, served_[seat])) {
      const Witness before = std::exchange(members_[seat].value, *value);
      if (seat_from(next + 1)) return true;
      members_[seat].value = before;
    }
  } else {
    const std::vector<Assembly::Entry> before(members_.begin() + std::ssize(shape_.required),
                                              members_.end());
    if (name_new_members() && seat_from(next + 1)) return true;
    std::ranges::copy(before, members_.begin() + std::ssize(shape_.required));
  }
  served_[seat].pop_back();
  return false;
}

std::optional<Witness> Seating::value_of_required(size_t seat, std::span<const FactId> served) {
  const json::Value name = solver_.terms().value(shape_.slots[shape_.required[seat]].name);
  const Truth allowed = all_hold(
      served, [&](FactId fact) { return solver_.evaluator().holds(shape_.names(fact), name); });
  if (allowed == Truth::No) return {};
  const auto value = shape_.value_for(name, served, blame_);
  return value && allowed == Truth::Unknown ? Witness::opaque(Existence::Undecided) : value;
}

bool Seating::name_new_members() {
  const size_t first = shape_.required.size();
  Matching matching;
  for (size_t seat = first; seat < served_.size(); ++seat) {
    NewMembers& offers = offers_for(served_[seat]);
    const auto names = [&offers](size_t index) {
      const Assembly::Entry* member = offers.nth(index);
      return member != nullptr ? std::optional(member->name) : std::nullopt;
    };
    if (!matching.claim(1, names)) return false;
  }
  for (size_t seat = first; seat < served_.size(); ++seat) {
    const std::vector<size_t> held = matching.held_by(seat - first);
    members_[seat] = held.empty() ? Assembly::Entry{Witness::opaque(matching.doubt())}
                                  : *offers_for(served_[seat]).nth(held[0]);
  }
  return true;
}

NewMembers& Seating::offers_for(const std::vector<FactId>& served) {
  return offers_.try_emplace(served, solver_, shape_, served, blame_).first->second;
}

// A name that can serve a requirement can also just be there. So the minimum is within reach
// exactly if enough names can be there at all, however the requirements were seated.
bool Seating::make_up_minimum() {
  if (members_.size() >= size_.min) return true;
  blame_.assign(1, size_.min_fact);
  NewMembers& offers = offers_for({});
  if (offers.has_too_many_to_list(size_.min)) {
    const bool exact = size_.min < algebra::kHugeCount;
    members_.push_back({Witness::opaque(exact ? Existence::Unbuilt : Existence::Uncounted)});
    return true;
  }
  tsl::robin_set<std::string_view> taken;
  for (const Assembly::Entry& member : std::span(members_).subspan(shape_.required.size())) {
    if (member.name.has_value()) taken.insert(member.name.value.string());
  }
  const uint64_t listed = solver_.distinct().worth_listing(size_.min);
  const Assembly::Entry unlisted{Witness::opaque(Existence::Uncounted)};
  for (size_t index = 0; members_.size() < size_.min; ++index) {
    const Assembly::Entry* member = index < listed ? offers.nth(index) : &unlisted;
    if (member == nullptr) return false;
    if (member->name.has_value() && taken.contains(member->name.value.string())) continue;
    members_.push_back(*member);
    if (!member->name.has_value()) break;
  }
  return true;
}

}  // namespace jsw::witness
