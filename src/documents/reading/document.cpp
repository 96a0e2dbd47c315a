#include "documents/reading/document.h"

#include "documents/reading/definitions.h"
#include "documents/reading/operations.h"
#include "schema/dialects/holders.h"
#include "schema/dialects/misreadings.h"

namespace jsw::documents {

namespace {

// A part that was cut out of an API description has lost its `openapi`.
bool has_paths(json::Value document) {
  const json::Value* paths = document.find("paths");
  return paths != nullptr && paths->is(json::Type::Object) && !paths->members().empty() &&
         paths->members()[0].name.starts_with('/');
}

const json::Value& follow_to_file(json::Value& document, schema::Options& options) {
  const bool is_reference = document.find("$ref") != nullptr && document.members().size() == 1;
  if (!is_reference || !options.refs.is(json::Type::Object)) return document;
  Files files(document, options);
  const Spot target = files.resolved(files.root());

  for (const json::Member& file : options.refs.members()) {
    poll();
    if (&file.value != target.value) continue;
    options.base = file.name;
    document = file.value;
  }
  return document;
}

}  // namespace

Document::Document(json::Value value, const schema::Options& options)
    : value_(value),
      options_(options),
      files_(follow_to_file(value_, options_), options_),
      entries_(files_, value_, options_) {
  const auto dialect = schema::dialect_named_by(value_);
  if (value_ == json::Value::of_array({})) return;  // a list of no CRDs
  if (dialect == schema::Draft::Kubernetes) {
    contents_.definitions = read_crd_versions(files_, entries_);
    return;
  }
  contents_.definitions = read_definitions(files_, entries_);

  if (dialect || has_paths(value_)) contents_.operations = read_operations(files_, entries_);
  if (!dialect) contents_.root = Definition{.schema = entries_.add(Flow::Root, files_.root())};
}

const schema::Node* Document::root_node() {
  if (!contents_.root) return nullptr;
  // A root that has only a `format` asserts something too.
  const bool formats = value_.find("format") != nullptr;
  if (const schema::Node* root = entries_.node_of(contents_.root->schema, formats)) return root;
  throw Error(entries_.problem_of(contents_.root->schema, formats));
}

bool Document::root_asserts() {
  const schema::Node* root = root_node();
  return root != nullptr && !root->keywords.empty();
}

std::optional<Warning> Document::hidden_schemas() {
  if (!contents_.operations.empty() || !contents_.definitions.empty()) return {};
  const schema::Node* root = root_node();
  std::optional<Warning> warning = root != nullptr ? schema::idle_root(*root) : std::nullopt;
  if (warning) {
    warning->report.message = "schemas are kept under a key that is not known to hold any";
    warning->report.hint = "Take them out with the operator -> and pass them one by one.";
  }
  return warning;
}

}  // namespace jsw::documents
