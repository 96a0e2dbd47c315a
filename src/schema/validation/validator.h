// Ordinary validation. It reads the keywords and shares nothing with the algebra, so that it can
// check the solver's witnesses.
#pragma once

#include "json/value.h"
#include "schema/schema.h"

namespace jsw::schema {

// Throws Fault::Unsupported if the result depends on a match that is unknown.
bool validates(const Schema& schema, const Node& node, json::Value document);

// The same for the bytes of a jsonb, of which it reads only the parts that the schema asks about.
bool validates_jsonb(const Schema& schema, std::string_view document);

inline bool validates(const Schema& schema, json::Value document) {
  return validates(schema, schema.root(), document);
}

}  // namespace jsw::schema
