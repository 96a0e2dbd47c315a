// Files as people write them: JSON, JSON with comments and trailing commas, or YAML 1.2.
#pragma once

#include <string_view>

#include "base/warning.h"
#include "json/value.h"

namespace jsw::json {

// Several YAML documents give an array. jsonb can hold every string and number of the result, which
// points only into `arena`. Errors name the line and the column.
Value parse_text(std::string_view utf8, Arena& arena, Warnings* warnings = nullptr);

// The same for the bytes of a file in UTF-8, UTF-16 or UTF-32.
Value parse_bytes(std::string_view bytes, Arena& arena, Warnings* warnings = nullptr);

}  // namespace jsw::json
