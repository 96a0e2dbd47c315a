// Test data: many valid documents that spread over all that a schema allows.
#pragma once

#include <cstdint>
#include <functional>

#include "json/value.h"
#include "schema/schema.h"

namespace jsw::sampling {

// Calls `use` with `count` distinct valid documents, or with all of them if there are fewer. Each
// lives until `sample` returns. A larger count gives the same documents and then more. Throws
// Fault::TooLarge if more documents exist and jsonb can hold none of them.
void sample(const schema::Schema& schema, uint64_t count, uint64_t seed,
            const std::function<void(json::Value)>& use);

}  // namespace jsw::sampling
