// A schema narrowed to documents that hold only declared members.
#pragma once

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::rewriting {

// The result needs no options, is included in the schema, and points only into `arena`.
json::Value close(const schema::Schema& schema, Arena& arena);

}  // namespace jsw::rewriting
