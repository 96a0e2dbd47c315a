// Defaults and examples that their own subschema rejects.
#include "base/budget.h"
#include "base/error.h"
#include "json/text.h"
#include "lint/inspection.h"
#include "questions/hints/annotations.h"
#include "schema/validation/errors.h"

namespace jsw::lint {
namespace {

using json::Value;
using schema::Node;
using schema::Schema;

// The first thing that is wrong with the value. Nothing if it is valid, or if that is in doubt.
std::optional<std::string> complaint(const Schema& schema, const Node& node, Value value) {
  try {
    const std::vector<schema::Violation> violations = schema::errors(schema, node, value);
    if (violations.empty()) return {};
    const schema::Violation& first = violations[0];
    return (first.instance_path.empty() ? "" : "at " + json::quoted(first.instance_path) + ", ") +
           first.message + " (" + json::quoted(first.schema_path) + ")";
  } catch (const Error& error) {
    if (error.fault != Fault::Unsupported) throw;
    return {};
  }
}

}  // namespace

void find_invalid_samples(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    if (inspection.facts(*node).is_empty) continue;
    const auto check = [&](Value value, std::string_view kind, const std::string& noun,
                           std::string pointer) {
      const auto why = complaint(inspection.schema, *node, value);
      // Many generators write null for a default that is absent.
      const bool is_habit = value.is(json::Type::Null);
      if (!why) return;
      inspection.report(*node, {kind, std::move(pointer), noun + " is invalid: " + *why, value},
                        is_habit ? std::string(kind) : "");
    };
    for (const Value value : questions::default_of(*node)) {
      check(value, "invalid_default", "the default", pointer_to_member(*node, "default"));
    }
    for (size_t at = 0; const Value value : questions::examples_of(*node)) {
      check(value, "invalid_example", "the example",
            pointer_to_member(*node, "examples") + '/' + std::to_string(at++));
    }
  }
}

}  // namespace jsw::lint
