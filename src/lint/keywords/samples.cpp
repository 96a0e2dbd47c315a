// Defaults and examples that their own subschema rejects.
#include <map>

#include "base/budget.h"
#include "base/error.h"
#include "json/text.h"
#include "lint/inspection.h"
#include "lint/keywords/shapes.h"
#include "questions/hints/annotations.h"
#include "schema/validation/errors.h"

namespace jsw::lint {
namespace {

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

// The subschemas that have one list of examples. Where it is copied into each variant of a
// property, it describes the property, and an example need only suit some variant.
void check_examples(Inspection& inspection, schema::NodeSpan holders) {
  const std::span<const Value> examples = questions::examples_of(*holders[0]);
  std::vector<size_t> invalid;
  for (size_t at = 0; at < examples.size(); ++at) {
    poll();
    const auto rejects = [&](const Node* node) {
      return complaint(inspection.schema, *node, examples[at]).has_value();
    };
    if (std::ranges::all_of(holders, rejects)) invalid.push_back(at);
  }
  if (invalid.empty()) return;
  const bool has_array = std::ranges::count(examples, json::Type::Array, &Value::type) > 0;
  for (const Node* node : holders) {
    const std::string pointer = pointer_to_member(*node, "examples") + '/';
    // Examples of the items, where examples of the array belong, are one mistake.
    if (!has_array &&
        schema::behind_references(*node).types == schema::type_bit(json::Type::Array)) {
      const std::string message = "the examples are invalid: each must be a whole array";
      inspection.report(*node, {"invalid_example", pointer + '0', message, examples[0]}, message);
      continue;
    }
    for (const size_t at : invalid) {
      check_sample(inspection, *node,
                   {"invalid_example", pointer + std::to_string(at), "the example", examples[at]});
    }
  }
}

}  // namespace

void find_invalid_samples(Inspection& inspection) {
  std::map<std::pair<std::string, std::string>, size_t> lists;
  std::vector<schema::NodeList> holders;  // by list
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
    const std::span<const Value> examples = questions::examples_of(*node);
    if (examples.empty()) continue;
    // Unrelated subschemas can have one list by chance, so the last name on their paths must agree.
    const std::string pointer = Schema::pointer(*node);
    const std::string name = pointer.substr(pointer.rfind('/') + 1);
    const size_t list =
        lists.try_emplace({name, json::to_text(Value::of_array(examples))}, holders.size())
            .first->second;
    holders.resize(lists.size());
    holders[list].push_back(node);
  }
  for (const schema::NodeList& nodes : holders) check_examples(inspection, nodes);
}

}  // namespace jsw::lint
