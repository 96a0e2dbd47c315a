#include "witness/objects/object_shape.h"

#include "base/invariant.h"

namespace jsw::witness {

std::vector<FactId>& ObjectShape::list_of(FactId fact) {
  if (terms_[facts_[fact]].op == algebra::Op::MinProperties) return sizes;
  if (facts_[fact].negated()) return requirements;
  ++rules_version_;
  return rules;
}

void ObjectShape::add(FactId fact) {
  JSW_ASSERT(fact == links_.size());
  if (!is_property(fact)) {
    list_of(fact).push_back(fact);
    links_.emplace_back();
    return;
  }
  const algebra::Literal name = terms_[facts_[fact]].key;
  const auto [entry, is_new] = slot_numbers_.try_emplace(name, slots.size());
  if (is_new) slots.push_back({name});
  Slot& slot = slots[entry->second];
  links_.push_back({entry->second, std::exchange(slot.newest, fact)});
  slot.solved_version = 0;
  if (facts_[fact].negated() && slot.required_by == kNoFact) {
    slot.required_by = fact;
    required.push_back(entry->second);
  }
}

// Facts leave in reverse order, so whatever one began is at the end of its list.
void ObjectShape::remove_last() {
  const auto fact = static_cast<FactId>(links_.size() - 1);
  if (is_property(fact)) {
    Slot& slot = slot_of(fact);
    slot.newest = links_[fact].older;
    slot.solved_version = 0;
    if (slot.required_by == fact) {
      slot.required_by = kNoFact;
      JSW_ASSERT(required.back() == links_[fact].slot);
      required.pop_back();
    }
    if (slot.newest == kNoFact) {
      JSW_ASSERT(&slot == &slots.back());
      slot_numbers_.erase(slot.name);
      slots.pop_back();
    }
  } else {
    list_of(fact).pop_back();
  }
  links_.pop_back();
}

ObjectShape::Slot* ObjectShape::find(json::Value name) {
  const auto literal = terms_.find_literal(name);
  const auto entry = literal ? slot_numbers_.find(*literal) : slot_numbers_.end();
  return entry == slot_numbers_.end() ? nullptr : &slots[entry->second];
}

void ObjectShape::blame_crowding(const SizeRange& size, Blame& blame) const {
  blame.push_back(size.max_fact);
  for (size_t at = 0; at < required.size() && at <= size.max; ++at) {
    blame.push_back(slots[required[at]].required_by);
  }
}

std::vector<FactId> ObjectShape::gather_demand(json::Value name, std::span<const FactId> served) {
  demand_.clear();
  for (const FactId fact : served) demand_.push_back(obligation(fact));
  if (const Slot* slot = find(name)) {
    for (FactId fact = slot->newest; fact != kNoFact; fact = links_[fact].older) {
      demand_.push_back(obligation(fact));
    }
  }
  std::vector<FactId> doubtful;
  for (const FactId rule : rules) {
    const Truth applies = solver_.evaluator().holds(names(rule), name);
    if (applies == Truth::Yes) demand_.push_back(obligation(rule));
    if (applies == Truth::Unknown) doubtful.push_back(rule);
  }
  poll(std::ssize(rules));
  return doubtful;
}

std::optional<Witness> ObjectShape::value_for(json::Value name, std::span<const FactId> served,
                                              Blame& blame) {
  const std::vector<FactId> doubtful = gather_demand(name, served);
  const auto value = solver_.meet(demand_, blame);
  if (!value || doubtful.empty()) return value;
  // A value that also meets the rules that may apply is right either way.
  for (const FactId rule : doubtful) demand_.push_back(obligation(rule));
  Blame unused;
  return solver_.meet(demand_, unused).value_or(Witness::opaque(Existence::Undecided));
}

bool ObjectShape::solve_required(Slot& slot, Blame& blame) {
  if (slot.solved_version == rules_version_) return true;
  const auto value = value_for(terms_.value(slot.name), {}, blame);
  if (!value) {
    // A fact that asks for a certain value asks for the member too.
    const auto requires_it = [&](FactId fact) {
      return fact != kNoFact && is_property(fact) && facts_[fact].negated();
    };
    if (std::ranges::none_of(blame, requires_it)) blame.push_back(slot.required_by);
    return false;
  }
  slot.value = *value;
  slot.solved_version = rules_version_;
  return true;
}

}  // namespace jsw::witness
