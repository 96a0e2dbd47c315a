// Why a document is invalid, in plain words.
#pragma once

#include <string>
#include <vector>

#include "json/value.h"
#include "schema/schema.h"

namespace jsw::schema {

struct Violation {
  std::string instance_path;  // a JSON Pointer into the document
  std::string schema_path;    // of the keyword, where it is written
  std::string message;
};

// Empty exactly when the document validates, and throws exactly when validation does. A failed
// `anyOf` or `oneOf` is explained by the branch that came closest.
std::vector<Violation> errors(const Schema& schema, const Node& node, json::Value document);

inline std::vector<Violation> errors(const Schema& schema, json::Value document) {
  return errors(schema, schema.root(), document);
}

}  // namespace jsw::schema
