// The parts of a schema that cannot be what its author meant. Every finding is proved: a check that
// is in doubt, or that takes too much work, gives none.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::lint {

struct Finding {
  // kind               schema_path                   example
  // unsatisfiable      the subschema
  // dead_type          the subschema, or its `type`
  // dead_branch        the branch
  // dead_property      its subschema
  // dead_enum_value    the value                     the value
  // overlap            the `oneOf`                   a value that matches two of its branches
  // invalid_default    the `default`                 its value
  // invalid_example    the entry of `examples`       its value
  // ignored_keyword    the keyword
  std::string_view kind;
  std::string schema_path;
  std::string message;
  std::optional<json::Value> example;
};

// Looks at the schema's own document, unused definitions included, and not into `refs`. Findings
// come in the order of their paths. Their examples point only into `arena`.
std::vector<Finding> lint(const schema::Schema& schema, Arena& arena);

}  // namespace jsw::lint
