// The parts of a schema that cannot be what its author meant. What a finding says of the schema's
// meaning is proved: a check that is in doubt, or that takes too much work, gives none.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/arena.h"
#include "base/warning.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::lint {

struct Finding {
  // kind                  schema_path                       example
  // unsatisfiable         the subschema
  // dead_type             the subschema, or its `type`
  // dead_branch           the branch
  // dead_property         its subschema
  // dead_enum_value       the value                         the value
  // overlap               the `oneOf`                       a value that matches two branches
  // invalid_default       the `default`                     its value
  // invalid_example       `example`, or one of `examples`   its value
  // ignored_keyword       the keyword
  // inapplicable_keyword  the keyword
  // misplaced_keyword     the member
  // misspelt_name         the name, or the `format`
  // foreign_pattern       the keyword
  // broken_discriminator  the part of the `discriminator`
  // unresolved_reference  the reference
  // invalid_schema        the keyword
  // idle_root             the root
  std::string_view kind;
  std::string schema_path;
  std::string message;
  std::optional<json::Value> example;
};

// Looks at the document itself, with its unused definitions and the schemas of an API description
// or a CRD, and not into `refs`. Findings come in the order of their paths. Their examples point
// only into `arena`. Throws if a keyword that the root reaches is malformed.
std::vector<Finding> lint(json::Value document, const schema::Options& options, Arena& arena,
                          Warnings* warnings = nullptr);

}  // namespace jsw::lint
