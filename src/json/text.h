// JSON text, in and out. The server's arguments never take this way; tests and messages do.
#pragma once

#include <string>
#include <string_view>

#include "json/value.h"

namespace jsw::json {

// Throws Fault::Invalid on malformed text.
Value parse(std::string_view text, Arena& arena);

std::string to_text(Value value);
// A string as a JSON literal, so that quotes and control characters are plain text in a message.
std::string quoted(std::string_view text);

}  // namespace jsw::json
