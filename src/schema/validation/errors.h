// Why a document is invalid, in plain words.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "json/value.h"
#include "schema/schema.h"

namespace jsw::schema {

struct Violation {
  std::string instance_path;  // a JSON Pointer into the document
  std::string schema_path;    // of the keyword, where it is written
  std::string message;
  // The instance path for a log. Under `redact`, a name that the schema does not declare is `*`.
  std::string shown_path;
};

// The first `most`. Empty exactly when the document validates, and throws exactly when validation
// does. A failed `anyOf` or `oneOf` is explained by the branch that was meant, or if none was, by
// one row that names the alternatives.
std::vector<Violation> errors(const Schema& schema, const Node& node, json::Value document,
                              size_t most = SIZE_MAX);

inline std::vector<Violation> errors(const Schema& schema, json::Value document,
                                     size_t most = SIZE_MAX) {
  return errors(schema, schema.root(), document, most);
}

}  // namespace jsw::schema
