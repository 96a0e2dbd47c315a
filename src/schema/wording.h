// Values from a schema or a document, as they appear in messages.
#pragma once

#include <string>
#include <string_view>

#include "json/value.h"

namespace jsw::schema {

// JSON text, cut short with `...` if it is long.
std::string shown(json::Value value);
std::string shown(std::string_view text);

// "a string", "an array", "null".
std::string type_with_article(json::Type type);

}  // namespace jsw::schema
