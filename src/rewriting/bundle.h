// A schema that needs no options.
#pragma once

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::rewriting {

// A schema that means, with no options, what this one means with its own. One that uses neither
// `refs` nor `formats` at most gains a `$schema`; any other is written anew in 2020-12, with its
// annotations. The result points only into `arena`.
json::Value bundle(const schema::Schema& schema, Arena& arena);

}  // namespace jsw::rewriting
