// The values that give a keyword a meaning. Each check throws Fault::Invalid, with no pointer.
#pragma once

#include <cstdint>

#include "base/error.h"
#include "json/value.h"
#include "schema/dialects/dialect.h"

namespace jsw::schema {

[[noreturn]] void reject(Word word, json::Value value, std::string_view expected,
                         std::string hint = {});

// These return the value.
json::Value of_type(Word word, json::Value value, json::Type type);
json::Value as_count(Word word, json::Value value);
json::Value as_divisor(Word word, json::Value value);
json::Value as_names(Word word, json::Value value);
json::Value as_names_by_name(Word word, json::Value value);

// The bits of Keyword::types.
uint8_t as_types(json::Value value);

// The error for a value that is neither an object nor a boolean.
Error not_a_schema(json::Value value, bool is_document);
// The error for a dialect that is refused.
Error refusal_of(const Dialect& dialect);

}  // namespace jsw::schema
