#include "witness/containers/variations.h"

#include <algorithm>

#include "base/budget.h"
#include "schema/validation/parts.h"

namespace jsw::witness {

std::span<const Witness> parts_of(const Witness& witness) {
  if (witness.parts == nullptr) return {};
  return {witness.parts, schema::part_count(witness.value)};
}

// The items of a set begin with the first values of one list, so each goes on at a place of its
// own.
Variations::Variations(const Witness& seed, uint64_t largest)
    : seed_(seed.value), assembly_(largest) {
  const auto parts = parts_of(seed);
  const bool may_be_set = seed_.is(json::Type::Array) && parts.size() > 1;
  for (const Witness& part : parts) {
    const size_t first = may_be_set && is_container(part.value) ? parts.size() + parts_.size() : 0;
    parts_.push_back({.values = {part}, .first = first, .read = first});
  }
}

std::optional<Witness> Variations::next(const Candidates& candidates) {
  poll(4 * std::ssize(parts_));
  if (!next_combination() && !grow(candidates)) return {};
  if (seed_.is(json::Type::Array)) {
    std::vector<Assembly::Repeat> items;
    items.reserve(parts_.size());
    for (const Part& part : parts_) items.push_back({part.values[part.chosen]});
    return assembly_.array(items);
  }
  std::vector<Assembly::Entry> entries;
  for (const Part& part : parts_) {
    const auto name = json::Value::of_string(seed_.members()[entries.size()].name);
    entries.push_back({Witness::of_scalar(name), part.values[part.chosen]});
  }
  return assembly_.object(entries);
}

// Counts through the other parts like an odometer. False once it has gone round.
bool Variations::next_combination() {
  for (Part& part : parts_) {
    if (&part == grown_) continue;
    if (++part.chosen < part.values.size()) return true;
    part.chosen = 0;
  }
  if (grown_ != nullptr) grown_->chosen = 0;
  return false;
}

bool Variations::grow(const Candidates& candidates) {
  const auto turn = [](const Part& part) {
    return std::pair(part.exhausted,
                     is_container(part.values.back().value) ? part.values.size() : 0);
  };
  for (;;) {
    poll(std::ssize(parts_));
    const auto part = std::ranges::min_element(parts_, {}, turn);
    if (part == parts_.end() || part->exhausted) return false;
    std::optional<Witness> value;
    if (!part->has_wrapped || part->read < part->first)
      value = candidates(part - parts_.begin(), part->read++);
    if (!value || !value->has_value()) {
      part->exhausted = std::exchange(part->has_wrapped, true);
      part->read = 0;
      continue;
    }
    if (value->value == part->values[0].value) continue;
    part->chosen = part->values.size();
    part->values.push_back(*value);
    grown_ = &*part;
    return true;
  }
}

}  // namespace jsw::witness
