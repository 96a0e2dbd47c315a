#include "schema/validation/assertions.h"

#include <tsl/robin_map.h>

#include "base/budget.h"
#include "base/utf8.h"

namespace jsw::schema {

bool has_min_length(std::string_view text, uint64_t length) {
  // A code point takes one to four bytes.
  if (text.size() < length) return false;
  if ((text.size() + 3) / 4 >= length) return true;
  poll(static_cast<int64_t>(text.size() / 64));
  return count_code_points(text) >= length;
}

bool has_all(json::Value object, json::Value names) {
  constexpr size_t kFewMembers = 16;  // most of which differ from the name in length
  const auto members = object.members();
  poll(static_cast<int64_t>(names.items().size()));
  for (const json::Value& name : names.items()) {
    if (members.size() > kFewMembers) {
      if (object.find(name.string()) == nullptr) return false;
    } else if (std::ranges::none_of(members, [&](const json::Member& member) {
                 return same_text(member.name, name.string());
               })) {
      return false;
    }
  }
  return true;
}

bool has_dependencies(json::Value object, json::Value names_by_name) {
  return std::ranges::all_of(names_by_name.members(), [&](const json::Member& dependency) {
    poll();
    return object.find(dependency.name) == nullptr || has_all(object, dependency.value);
  });
}

std::optional<std::pair<size_t, size_t>> first_repeat(std::span<const json::Value> items) {
  constexpr size_t kFewItems = 8;
  if (items.size() <= kFewItems) {
    for (size_t later = 1; later < items.size(); ++later) {
      for (size_t earlier = 0; earlier < later; ++earlier) {
        if (json::same_value(items[earlier], items[later])) return std::pair(earlier, later);
      }
    }
    return std::nullopt;
  }
  tsl::robin_map<json::Value, size_t, json::ValueHash> seen(2 * items.size());
  for (size_t i = 0; i < items.size(); ++i) {
    const auto [earlier, is_new] = seen.try_emplace(items[i], i);
    if (!is_new) return std::pair(earlier->second, i);
  }
  return std::nullopt;
}

}  // namespace jsw::schema
