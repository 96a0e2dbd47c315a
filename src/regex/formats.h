// The values of `format`, as patterns.
#pragma once

#include <string_view>

#include "regex/pattern.h"

namespace jsw::regex {

// The pattern of a standard format, or of OpenAPI's `byte`; null for any other name. It lives as
// long as the process.
// Where the pattern is regular, its source is an ECMA-262 pattern of exactly that language.
const Pattern* format_pattern(std::string_view name);

// For a format that is not regular, a regular pattern of some of its strings; otherwise null.
const Pattern* format_core(std::string_view name);

// A natural string of a standard format, as a hint for witnesses; empty for any other name.
std::string_view format_example(std::string_view name);

}  // namespace jsw::regex
