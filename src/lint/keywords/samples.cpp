// Defaults and examples that their own subschema rejects.
#include "base/budget.h"
#include "base/error.h"
#include "json/text.h"
#include "lint/inspection.h"
#include "lint/keywords/shapes.h"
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
    const std::vector<schema::Violation> violations = schema::errors(schema, node, value, 1);
    if (violations.empty()) return {};
    const schema::Violation& first = violations[0];
    return (first.instance_path.empty() ? "" : "at " + json::quoted(first.instance_path) + ", ") +
           first.message + " (" + json::quoted(first.schema_path) + ")";
  } catch (const Error& error) {
    if (error.fault != Fault::Unsupported) throw;
    return {};
  }
}

// The message of the finding is only its subject so far.
void check_sample(Inspection& inspection, const Node& node, Finding finding) {
  const Value value = *finding.example;
  const auto why = complaint(inspection.schema, node, value);
  if (!why) return;
  finding.message += " is invalid: " + *why;
  std::string habit = is_placeholder(value) ? std::string(finding.kind) + json::to_text(value) : "";
  inspection.report(node, std::move(finding), std::move(habit));
}

// Examples of the items, where examples of the array belong, are one mistake.
void check_examples(Inspection& inspection, const Node& node) {
  const std::span<const Value> examples = questions::examples_of(node);
  if (examples.empty()) return;
  const schema::NodeList items = schema::item_schemas(schema::with_in_place(std::array{&node}), 0);
  const auto is_item = [&](Value value) {
    return !value.is(json::Type::Array) && complaint(inspection.schema, node, value) &&
           !complaint(inspection.schema, *items[0], value);
  };
  const std::string pointer = pointer_to_member(node, "examples") + '/';
  if (!items.empty() && std::ranges::all_of(examples, is_item)) {
    return inspection.report(
        node, {"invalid_example", pointer + '0',
               "the examples are invalid: each must be a whole array, not one of its items",
               examples[0]});
  }
  for (size_t at = 0; at < examples.size(); ++at) {
    check_sample(inspection, node,
                 {"invalid_example", pointer + std::to_string(at), "the example", examples[at]});
  }
}

}  // namespace

void find_invalid_samples(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    if (inspection.facts(*node).is_empty) continue;
    for (const Value value : questions::default_of(*node)) {
      check_sample(inspection, *node,
                   {"invalid_default", pointer_to_member(*node, "default"), "the default", value});
    }
    for (const Value value : questions::example_of(*node)) {
      check_sample(inspection, *node,
                   {"invalid_example", pointer_to_member(*node, "example"), "the example", value});
    }
    check_examples(inspection, *node);
  }
}

}  // namespace jsw::lint
