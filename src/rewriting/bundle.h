// A schema that needs no options.
#pragma once

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::rewriting {

// A schema that means, with no options, what this one means with its own. One in a draft of JSON
// Schema that needs no other option at most gains a `$schema`; any other is written anew in
// 2020-12, with its annotations. Throws Fault::Unsupported for what 2020-12 cannot say. The results
// of these functions point only into `arena`.
json::Value bundle(const schema::Schema& schema, Arena& arena);

// Any subschema as a schema of its own, in time and size proportional to what it reaches. It is in
// 2020-12, or if it reaches a rule of Kubernetes, in the dialect that adds those to 2020-12.
json::Value bundle_node(const schema::Schema& schema, const schema::Node& node, Arena& arena);

// Whether the document is plain JSON Schema, and no option but `draft` changes what it means.
bool stands_alone(const schema::Schema& schema);

// Always written anew, with every node that the schema has.
json::Value in_2020_12(const schema::Schema& schema, Arena& arena);

}  // namespace jsw::rewriting
