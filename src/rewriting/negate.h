// The not-eliminated algebra of a schema, for people to read and as a schema again.
#pragma once

#include <string>

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::rewriting {

// A self-contained 2020-12 schema of exactly the other documents. It points only into `arena`.
json::Value negate(const schema::Schema& schema, Arena& arena);

// One definition a line.
std::string algebra_text(const schema::Schema& schema);

}  // namespace jsw::rewriting
