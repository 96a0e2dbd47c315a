#include "json/value.h"

#include <algorithm>

#include "base/hash.h"
#include "base/stack.h"

namespace jsw::json {

std::string_view type_name(Type type) {
  constexpr std::string_view kNames[] = {"null", "boolean", "number", "string", "array", "object"};
  return kNames[static_cast<int>(type)];
}

Value Value::of_members(std::span<Member> members) {
  const auto before = [](const Member& a, const Member& b) {
    poll();
    return name_before(a.name, b.name);
  };
  if (!std::is_sorted(members.begin(), members.end(), before)) {
    std::stable_sort(members.begin(), members.end(), before);
  }
  size_t kept = 0;
  for (const Member& member : members) {
    if (kept > 0 && members[kept - 1].name == member.name) --kept;
    members[kept++] = member;
  }
  return of_sorted_members(members.first(kept));
}

const Value* Value::find(std::string_view name) const {
  if (!is(Type::Object)) return nullptr;
  const auto all = members();
  const auto at = std::partition_point(all.begin(), all.end(),
                                       [&](const Member& m) { return name_before(m.name, name); });
  return at != all.end() && at->name == name ? &at->value : nullptr;
}

bool operator==(Value a, Value b) {
  if (a.type() != b.type()) return false;
  if (stack_is_low()) return on_spare_stack([&] { return a == b; });
  poll();
  switch (a.type()) {
    case Type::Null:
      return true;
    case Type::Boolean:
      return a.boolean() == b.boolean();
    case Type::Number:
      return a.number() == b.number();
    case Type::String:
      return a.string() == b.string();
    case Type::Array:
      return std::ranges::equal(a.items(), b.items());
    case Type::Object:
      return std::ranges::equal(a.members(), b.members(), [](const Member& x, const Member& y) {
        return x.name == y.name && x.value == y.value;
      });
  }
  return false;
}

uint64_t hash(Value value) {
  if (stack_is_low()) return on_spare_stack([&] { return hash(value); });
  poll();
  auto result = static_cast<uint64_t>(value.type());
  switch (value.type()) {
    case Type::Null:
      break;
    case Type::Boolean:
      return mix(result, value.boolean() ? 1 : 0);
    case Type::Number:
      return value.number().hash();
    case Type::String:
      return hash_text(value.string());
    case Type::Array:
      for (const Value item : value.items()) result = mix(result, hash(item));
      break;
    case Type::Object:
      for (const Member& member : value.members()) {
        result = mix(mix(result, hash_text(member.name)), hash(member.value));
      }
      break;
  }
  return result;
}

Value deep_copy(Value value, Arena& arena) {
  if (stack_is_low()) return on_spare_stack([&] { return deep_copy(value, arena); });
  poll();
  switch (value.type()) {
    case Type::Number:
      return Value::of_number(value.number().copy(arena));
    case Type::String:

      return Value::of_string(arena.copy_text(value.string()));
    case Type::Array: {
      const auto items = arena.copy(value.items());
      for (Value& item : items) item = deep_copy(item, arena);
      return Value::of_array(items);
    }
    case Type::Object: {
      const auto members = arena.copy(value.members());
      for (Member& member : members) {
        member = {arena.copy_text(member.name), deep_copy(member.value, arena)};
      }
      return Value::of_sorted_members(members);
    }
    default:
      return value;
  }
}

}  // namespace jsw::json
