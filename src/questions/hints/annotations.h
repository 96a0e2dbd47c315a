// What subschemas say about a value without asserting it: `examples`, `default` and `format`.
#pragma once

#include "schema/applicable.h"
#include "schema/validation/evaluator.h"

namespace jsw::questions {

// The seeds, and the subschemas that they apply in place to the value and that accept it.
schema::NodeList applying_to(json::Value value, schema::NodeSpan seeds,
                             schema::Evaluator& validator);

inline bool some_has(schema::NodeSpan nodes, schema::Kind kind) {
  return std::ranges::any_of(nodes, [&](const schema::Node* node) { return node->has(kind); });
}

// These need not be valid. There is at most one default, and one `example` of OpenAPI.
std::span<const json::Value> examples_of(const schema::Node& node);
std::span<const json::Value> example_of(const schema::Node& node);
std::span<const json::Value> default_of(const schema::Node& node);

// The first format that the nodes name and that we know, or empty.
std::string_view format_of(schema::NodeSpan nodes);
bool honours(json::Value value, std::string_view format);

// Those of OpenAPI, and the unsigned ones that generators of schemas write. Null for any other
// name.
const schema::IntegerFormat* integer_range(std::string_view name);

}  // namespace jsw::questions
