#include "schema/validation/validator.h"

#include "json/jsonb.h"
#include "schema/validation/evaluator.h"

namespace jsw::schema {

bool validates(const Schema& schema, const Node& node, json::Value document) {
  return Evaluator(schema).decide(node, document);
}

bool validates_jsonb(const Schema& schema, std::string_view document) {
  constexpr size_t kUsualBytes = 4096;
  alignas(json::Value) char room[kUsualBytes];
  Arena arena(room);
  json::Value root = json::read_jsonb_lazily(document, arena);
  return Evaluator(schema, arena).decide(schema.root(), root);
}

}  // namespace jsw::schema
