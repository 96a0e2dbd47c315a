// Values from a schema or a document, as they appear in messages.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "json/value.h"

namespace jsw::schema {

// JSON text, cut short with `...` if it is long.
std::string shown(json::Value value);
std::string shown(std::string_view text);

// "a, b and c", or past `most` of them, "a, b and 3 more".
std::string listed(std::span<const std::string> words, std::string_view conjunction,
                   size_t most = SIZE_MAX);

// "a string", "an array", "null".
std::string type_with_article(json::Type type);

}  // namespace jsw::schema
