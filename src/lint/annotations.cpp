// The findings that need no search: sample values that their own subschema rejects, and keywords
// that have no effect.
#include "questions/hints/annotations.h"
#include "base/budget.h"
#include "base/error.h"
#include "json/pointer.h"
#include "json/text.h"
#include "lint/inspection.h"
#include "schema/dialects/ignored.h"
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
    const auto& [instance_path, schema_path, message] = violations[0];
    return (instance_path.empty() ? "" : "at " + json::quoted(instance_path) + ", ") + message +
           " (" + json::quoted(schema_path) + ")";
  } catch (const Error& error) {
    if (error.fault != Fault::Unsupported) throw;
    return {};
  }
}

std::string pointer_to_member(const Node& node, std::string_view name) {
  std::string pointer = Schema::pointer(node);
  json::append_token(pointer, name);
  return pointer;
}

}  // namespace

void find_invalid_samples(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    if (inspection.facts(*node).is_empty) continue;
    const auto check = [&](Value value, std::string_view kind, const std::string& noun,
                           std::string pointer) {
      const auto why = complaint(inspection.schema, *node, value);
      if (why)
        inspection.report(*node, {kind, std::move(pointer), noun + " is invalid: " + *why, value});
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

void find_ignored_keywords(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    for (schema::IgnoredKeyword& keyword : schema::ignored_keywords(*node)) {
      inspection.report(*node, {"ignored_keyword", pointer_to_member(*node, keyword.name),
                                std::move(keyword.message)});
    }
  }
}

}  // namespace jsw::lint
