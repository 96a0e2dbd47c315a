#include "schema/validation/validator.h"

#include "schema/validation/evaluator.h"

namespace jsw::schema {

bool validates(const Schema& schema, const Node& node, json::Value document) {
  return Evaluator(schema).decide(node, document);
}

}  // namespace jsw::schema
