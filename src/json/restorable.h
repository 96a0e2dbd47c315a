// jsonb can hold more than the server's parser can read. Such a value can be stored, and then stops
// the restore of a dump, which holds it as text.
#pragma once

#include <string>

#include "json/value.h"

namespace jsw::json {

// What the value has too much of, as in "more than 16777216 items in an array", or else empty.
std::string obstacle_to_restoring(Value value, size_t jsonb_bytes);

}  // namespace jsw::json
