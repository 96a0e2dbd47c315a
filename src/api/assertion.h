// The error of schema_assert_valid.
#pragma once

#include "base/error.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::api {

// For a document that is not valid: its first few errors, one a line, in the detail.
Error violation_of(const schema::Schema& schema, json::Value document);

}  // namespace jsw::api
