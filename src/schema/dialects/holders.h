// Documents that hold schemas without being one: API descriptions, CRDs and envelopes.
#pragma once

#include <optional>

#include "json/value.h"
#include "schema/dialects/drafts.h"

namespace jsw::schema {

bool is_crd(json::Value document);
// As the API server returns it, with no `kind` in its items.
bool is_crd_list(json::Value document);

// The dialect of a document that says what it is: by `swagger`, by `openapi`, or by being a CRD or
// a list that has one.
std::optional<Draft> dialect_named_by(json::Value document);

// Whether a value that is not a keyword's is plainly a schema, or has one a few levels down.
bool holds_a_schema(json::Value value);

}  // namespace jsw::schema
