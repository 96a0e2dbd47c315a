#include "witness/containers/assembly.h"

#include <algorithm>

#include "base/invariant.h"
#include "base/stack.h"

namespace jsw::witness {
namespace {

constexpr uint64_t kEntryBytes = 4;
constexpr size_t kMostParts = 64;  // that a witness remembers

bool is_storable(std::string_view text) {
  poll(std::ssize(text) / 256);
  // A surrogate is encoded as ED A0..BF and one more byte.
  for (size_t at = text.find('\xED'); at != std::string_view::npos;
       at = text.find('\xED', at + 1)) {
    if (static_cast<unsigned char>(text[at + 1]) >= 0xA0) return false;
  }
  return text.find('\0') == std::string_view::npos;
}

}  // namespace

Witness Witness::of_scalar(Value value) {
  Witness witness{.value = value, .size = kEntryBytes};
  bool storable = true;
  if (value.is(Type::String)) {
    witness.size += value.string().size();
    storable = is_storable(value.string());
  } else if (value.is(Type::Number)) {
    witness.size += 2 * kEntryBytes + value.number().digit_count() / 2;
    storable = value.number().fits_numeric();
  }
  if (!storable) witness.existence = Existence::Unstorable;
  return witness;
}

void Assembly::add_part(Witness& whole, const Witness& part, uint64_t count) const {
  whole.existence = std::max(whole.existence, part.existence);
  if (!whole.has_value()) return;
  if (count > largest_ || (whole.size += part.size * count) > largest_) {
    whole.existence = Existence::Unbuilt;
  }
}

Witness Assembly::array(std::span<const Repeat> repeats) {
  Witness whole{.size = 2 * kEntryBytes};
  uint64_t length = 0;
  for (const Repeat& repeat : repeats) {
    poll();
    add_part(whole, repeat.item, repeat.count);
    length += repeat.count;
  }
  if (!whole.has_value()) return whole;
  items_.clear();
  items_.reserve(length);
  parts_.clear();
  for (const Repeat& repeat : repeats) {
    for (uint64_t done = 0; done < repeat.count; ++done) {
      poll();
      items_.push_back(repeat.item.value);
      if (length <= kMostParts) parts_.push_back(repeat.item);
    }
  }
  whole.value = Value::of_array(items_);
  if (!parts_.empty()) whole.parts = parts_.data();
  return whole;
}

Witness Assembly::object(std::span<Entry> entries) {
  Witness whole{.size = 2 * kEntryBytes};
  for (const Entry& entry : entries) {
    poll();
    add_part(whole, entry.name, 1);
    add_part(whole, entry.value, 1);
  }
  if (!whole.has_value()) return whole;
  std::ranges::sort(entries, [](const Entry& a, const Entry& b) {
    poll();
    return json::name_before(a.name.value.string(), b.name.value.string());
  });
  JSW_ASSERT(std::ranges::adjacent_find(entries, {}, [](const Entry& entry) {
               return entry.name.value.string();
             }) == entries.end());
  members_.clear();
  parts_.clear();
  for (const Entry& entry : entries) {
    members_.push_back({entry.name.value.string(), entry.value.value});
    if (entries.size() <= kMostParts) parts_.push_back(entry.value);
  }
  whole.value = Value::of_sorted_members(members_);
  if (!parts_.empty()) whole.parts = parts_.data();
  return whole;
}

Witness measured(Value value) {
  if (!is_container(value)) return Witness::of_scalar(value);
  if (stack_is_low()) return on_spare_stack([&] { return measured(value); });
  Witness whole{.value = value, .size = 2 * kEntryBytes};
  const auto add = [&](Value child) {
    poll();
    const Witness part = measured(child);
    whole.size += part.size;
    whole.existence = std::max(whole.existence, part.existence);
  };
  if (value.is(Type::Array)) {
    std::ranges::for_each(value.items(), add);
    return whole;
  }
  for (const json::Member& member : value.members()) {
    add(Value::of_string(member.name));
    add(member.value);
  }
  return whole;
}

Witness keep(Witness candidate, Arena& arena) {
  Value& value = candidate.value;
  size_t children = 0;
  if (value.is(Type::String)) {
    value = Value::of_string(arena.copy_text(value.string()));
  } else if (value.is(Type::Array)) {
    value = Value::of_array(arena.copy(value.items()));
    children = value.items().size();
  } else if (value.is(Type::Object)) {
    value = Value::of_sorted_members(arena.copy(value.members()));
    children = value.members().size();
  }
  if (candidate.parts != nullptr) {
    candidate.parts = arena.copy(std::span(candidate.parts, children)).data();
  }
  return candidate;
}

}  // namespace jsw::witness
