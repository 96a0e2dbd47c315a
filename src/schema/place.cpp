#include "schema/place.h"

#include <functional>
#include <vector>

#include "base/budget.h"
#include "json/pointer.h"
#include "schema/references/uri.h"

namespace jsw::schema {
namespace {

// Appends the step to `child` if it is an item or a member of `parent`.
bool append_step(std::string& pointer, Value parent, const Value* child) {
  const std::less<> before;
  if (parent.is(Type::Array)) {
    const auto items = parent.items();
    if (before(child, items.data()) || !before(child, items.data() + items.size())) return false;
    json::append_token(pointer, static_cast<size_t>(child - items.data()));
    return true;
  }
  if (!parent.is(Type::Object)) return false;
  const auto members = parent.members();
  const auto at = std::partition_point(members.begin(), members.end(), [&](const json::Member& m) {
    return before(&m.value, child);
  });
  if (at == members.end() || &at->value != child) return false;
  json::append_token(pointer, at->name);
  return true;
}

void append_steps(std::string& pointer, Value parent, const Value* descendant) {
  if (append_step(pointer, parent, descendant)) return;
  for (const json::Member& member : parent.members()) {
    poll();
    std::string last;
    if (append_step(last, member.value, descendant)) {
      json::append_token(pointer, member.name);
      pointer += last;
      return;
    }
  }
}

}  // namespace

std::string pointer_to(const Place& place) {
  std::vector<const Place*> path;
  for (const Place* at = &place; at->parent != nullptr; at = at->parent) path.push_back(at);
  poll(static_cast<int64_t>(path.size()));
  const Resource& document = *place.resource->document;
  std::string pointer;
  if (!document.is_main) pointer = std::string(UriReference(document.key).address) + '#';
  for (size_t i = path.size(); i-- > 0;) {
    append_steps(pointer, *path[i]->parent->value, path[i]->value);
  }
  return pointer;
}

Error error_at(const Place& place, std::string_view keyword, Error error) {
  std::string pointer = pointer_to(place);
  if (!keyword.empty()) json::append_token(pointer, keyword);
  error.pointer = std::move(pointer);
  return error;
}

}  // namespace jsw::schema
