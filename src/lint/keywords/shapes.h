// What a JSON value looks like, for guessing what the author of a schema meant by it.
#pragma once

#include <optional>

#include "json/value.h"
#include "schema/dialects/words.h"

namespace jsw::lint {

// Whether the value is one that an author would give that keyword.
bool fits(schema::Word word, json::Value value);

// Whether it is an object with a keyword that asserts something, and a value that fits that.
bool looks_like_schema(json::Value value);

// Whether the keyword, with this value, rejects nothing.
bool is_vacuous(schema::Word word, json::Value value);

// Null, or an empty string or container: what generators write where they have no value.
bool is_placeholder(json::Value value);

// The only type whose values the keyword can reject, if there is one.
std::optional<json::Type> type_of(schema::Word word);

// `x-` marks an extension, and a leading underscore is how authors switch a member off.
inline bool is_marked_as_foreign(std::string_view name) {
  return name.starts_with("x-") || name.starts_with("X-") || name.starts_with('_');
}

}  // namespace jsw::lint
