// What a value lacks, in the words of schema_errors.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "schema/validation/evaluator.h"

namespace jsw::schema {

// For a keyword that rejects the value by itself, and not through the errors of a subschema. There
// is one message for each missing property, and otherwise one in all.
std::vector<std::string> complaints(Evaluator& evaluator, const Node& node, const Keyword& keyword,
                                    json::Value value);

}  // namespace jsw::schema
