#include "schema/rule.h"

#include <vector>

#include "schema/validation/assertions.h"

namespace jsw::schema {

Truth Rule::check(json::Value value) const {
  if (form != Form::UniqueKeys) return Truth::Unknown;
  if (!value.is(json::Type::Array)) return Truth::Yes;
  Arena arena;
  std::vector<json::Value> identities;
  bool is_certain = true;
  for (const json::Value item : value.items()) {
    std::vector<json::Value> keys;
    for (const json::Value name : text.items()) {
      poll();
      if (const json::Value* key = item.find(name.string())) keys.push_back(*key);
    }
    if (keys.size() == text.items().size()) {
      identities.push_back(json::Value::of_array(arena.copy(keys)));
    } else {
      is_certain = false;  // the API server fills in a missing key from its default
    }
  }
  if (first_repeat(identities)) return Truth::No;
  return is_certain || value.items().size() < 2 ? Truth::Yes : Truth::Unknown;
}

}  // namespace jsw::schema
