// Where and how two versions of a schema differ in meaning, each with a document that shows it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::diff {

struct Difference {
  enum class Change : uint8_t { Narrowed, Widened };

  Change change = Change::Narrowed;
  std::string instance_path;  // a JSON Pointer into the example
  // A pointer into the schema that rejects the example: the new one if narrowed, else the old one.
  std::string schema_path;
  std::string message;
  // Valid only under the old schema if narrowed, else only under the new. None if jsonb cannot hold
  // any such document.
  std::optional<json::Value> example;
};

// Narrowed ones first. There is one exactly when some document is valid only under the old schema,
// and likewise for the widened ones. Examples point only into `arena`.
std::vector<Difference> diff(const schema::Schema& old_schema, const schema::Schema& new_schema,
                             Arena& arena);

}  // namespace jsw::diff
