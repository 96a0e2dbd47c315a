// JSON Pointers (RFC 6901).
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "json/value.h"

namespace jsw::json {

// Adds one step to a pointer, escaping `~` and `/`.
void append_token(std::string& pointer, std::string_view name);
void append_token(std::string& pointer, size_t index);

// Removes the first step from a pointer that begins with `/`, and returns the member or item of
// `parent` that it names, or null.
const Value* follow_token(Value parent, std::string_view& pointer);

// What the pointer names, or null.
const Value* follow(const Value& root, std::string_view pointer);

}  // namespace jsw::json
