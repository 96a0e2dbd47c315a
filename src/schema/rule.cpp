#include "schema/rule.h"

#include <vector>

#include "schema/validation/assertions.h"
#include "schema/wording.h"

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

Error Rule::refusal() const {
  const std::string hint =
      "A rule that both schemas have settles itself. To leave such rules out, pass the schema "
      "without its CRD and set the option \"draft\" to \"openapi-3.0\".";
  switch (form) {
    case Form::Cel:
      return {Fault::Unsupported, "the answer depends on the CEL rule " + shown(text), hint};
    case Form::UniqueKeys:
      return {Fault::Unsupported, "the answer depends on the uniqueness of the keys " + shown(text),
              hint};
    case Form::Unresolved:
      break;
  }
  return {Fault::Unsupported, "the answer depends on a reference that does not resolve"};
}

}  // namespace jsw::schema
