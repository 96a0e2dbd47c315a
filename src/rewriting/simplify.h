// A schema with the same meaning, as a person would write it.
#pragma once

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::rewriting {

// The result is in 2020-12, needs no options, is its own simplification, and points only into
// `arena`. With "members": "declared" it means what close(schema) means. Throws Fault::Unsupported
// for what 2020-12 cannot say.
json::Value simplify(const schema::Schema& schema, Arena& arena);

}  // namespace jsw::rewriting
