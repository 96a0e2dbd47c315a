// Ordinary validation. It reads the keywords and shares nothing with the algebra, so that it can
// check the solver's witnesses.
#pragma once

#include "json/value.h"
#include "schema/schema.h"

namespace jsw::schema {

// Throws Fault::Unsupported if the result depends on a match that is unknown.
bool validates(const Schema& schema, const Node& node, json::Value document);

inline bool validates(const Schema& schema, json::Value document) {
  return validates(schema, schema.root(), document);
}

}  // namespace jsw::schema
