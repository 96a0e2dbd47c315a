// Documents that hold many schemas: API descriptions, CRDs and files of definitions.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/warning.h"
#include "json/value.h"
#include "schema/options.h"

namespace jsw::documents {

enum class Role : uint8_t { Definition, Request, Response };
enum class Impact : uint8_t { Breaking, Undeclared, Format, Unknown, Safe };

std::string_view role_name(Role role);
std::string_view impact_name(Impact impact);

struct Component {
  std::string name;
  Role role = Role::Definition;
  std::string pointer;
  std::optional<json::Value> schema;  // none, with a warning, if it cannot be read
};

struct Change {
  std::string name;
  Role role = Role::Definition;
  Impact impact = Impact::Unknown;
  std::string instance_path;  // into the example
  std::string schema_path;  // into the version that rejects the example, or else that has the part
  std::string message;
  std::optional<json::Value> example;
};

// Values that these return point only into `arena`.
std::vector<Component> components(json::Value document, const schema::Options& options,
                                  Arena& arena, Warnings* warnings = nullptr);

std::vector<Change> changes(json::Value old_document, json::Value new_document,
                            const schema::Options& options, Arena& arena,
                            Warnings* warnings = nullptr);

// Throws Fault::CheckViolation, listing the first few, if there are changes that the options do not
// let pass.
void assert_compatible(json::Value old_document, json::Value new_document,
                       const schema::Options& options, Warnings* warnings = nullptr);

}  // namespace jsw::documents
