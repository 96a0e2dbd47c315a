// The findings that need no search: sample values that their own subschema rejects, and keywords
// that have no effect.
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
    if (!node->has_hints || inspection.facts(*node).is_empty) continue;
    if (const Value* value = node->source->find("default")) {
      if (const auto why = complaint(inspection.schema, *node, *value)) {
        inspection.report(*node, {"invalid_default", pointer_to_member(*node, "default"),
                                  "the default is invalid: " + *why, *value});
      }
    }
    const Value* examples = node->source->find("examples");
    if (examples == nullptr || !examples->is(json::Type::Array)) continue;
    for (size_t at = 0; at < examples->items().size(); ++at) {
      const Value value = examples->items()[at];
      if (const auto why = complaint(inspection.schema, *node, value)) {
        std::string pointer = pointer_to_member(*node, "examples");
        json::append_token(pointer, at);
        inspection.report(*node, {"invalid_example", std::move(pointer),
                                  "the example is invalid: " + *why, value});
      }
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
