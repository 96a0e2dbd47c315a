// Makes a finished witness look like an example, with the schema's `examples`, `default`,
// `format` and `discriminator`. Hints are tried after the search, so they cannot change a verdict.
#pragma once

#include <functional>

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::questions {

// Returns the witness, which must be valid under the schema, or a document for which `still_good`
// was true. `still_good` is called a bounded number of times, and may throw Fault::Unsupported for
// "no". The result points only into the witness and `arena`.
json::Value apply_hints(const schema::Schema& schema, json::Value witness,
                        const std::function<bool(json::Value)>& still_good, Arena& arena);
// The same for a witness of a subschema.
json::Value apply_hints(const schema::Schema& schema, const schema::Node& root, json::Value witness,
                        const std::function<bool(json::Value)>& still_good, Arena& arena);

// False also where `test` throws Fault::Unsupported.
bool is_certainly(const std::function<bool(json::Value)>& test, json::Value document);

}  // namespace jsw::questions
