#include "schema/dialects/holders.h"

#include <algorithm>

#include "base/budget.h"
#include "schema/node.h"

namespace jsw::schema {
namespace {

// YAML turns an unquoted `openapi: 3.0` into a number.
std::string version_in(json::Value document, std::string_view name) {
  const json::Value* version = document.find(name);
  if (version == nullptr) return {};
  if (version->is(json::Type::String)) return std::string(version->string().substr(0, 4));
  return version->is(json::Type::Number) ? version->number().text() : "";
}

bool has_schema_keyword(json::Value object) {
  const json::Value* type = object.find("type");
  const json::Value* properties = object.find("properties");
  return (type != nullptr && type->is(json::Type::String) && type_named(type->string()) != 0) ||
         (properties != nullptr && properties->is(json::Type::Object)) ||
         object.find("bsonType") != nullptr || object.find("$schema") != nullptr ||
         std::ranges::any_of(std::array{"allOf", "anyOf", "oneOf", "enum"}, [&](const char* name) {
           const json::Value* list = object.find(name);
           return list != nullptr && list->is(json::Type::Array);
         });
}

bool holds_a_schema_within(json::Value value, int depth) {
  poll();
  const auto below = [&](json::Value part) {
    return depth > 0 && holds_a_schema_within(part, depth - 1);
  };
  if (value.is(json::Type::Array)) return std::ranges::any_of(value.items(), below);
  return value.is(json::Type::Object) &&
         (has_schema_keyword(value) || dialect_named_by(value).has_value() ||
          std::ranges::any_of(value.members(), below, &json::Member::value));
}

}  // namespace

bool is_crd(json::Value document) {
  const json::Value* kind = document.find("kind");
  return kind != nullptr && *kind == json::Value::of_string("CustomResourceDefinition");
}

bool is_crd_list(json::Value document) {
  const json::Value* kind = document.find("kind");
  return kind != nullptr && *kind == json::Value::of_string("CustomResourceDefinitionList");
}

std::optional<Draft> dialect_named_by(json::Value document) {
  const json::Value* list = document.find("kind") != nullptr ? document.find("items") : &document;
  if (list != nullptr && list->is(json::Type::Array)) {
    poll(std::ssize(list->items()));
    if (std::ranges::any_of(list->items(), is_crd)) return Draft::Kubernetes;
  }
  if (is_crd(document) || is_crd_list(document)) return Draft::Kubernetes;
  if (version_in(document, "swagger").starts_with('2')) return Draft::Swagger2;
  const std::string version = version_in(document, "openapi");
  if (version == "3" || version.starts_with("3.0")) return Draft::OpenApi30;
  if (version.starts_with("3.")) return Draft::OpenApi31;
  return std::nullopt;
}

bool holds_a_schema(json::Value value) {
  constexpr int kDeepest = 5;  // as in an AsyncAPI document's channels/name/publish/message/payload
  return holds_a_schema_within(value, kDeepest);
}

}  // namespace jsw::schema
