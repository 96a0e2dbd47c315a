#include "documents/documents.h"
#include "documents/envelope.h"
#include "documents/reading/document.h"
#include "documents/reading/problem.h"
#include "rewriting/bundle.h"
#include "schema/wording.h"

namespace jsw::documents {
namespace {

struct Listed {
  Component component;
  Entry schema;
  std::optional<Error> problem;
};

std::vector<Listed> list_components(Document& document) {
  const Contents& contents = document.contents();
  std::vector<Listed> listed;
  for (const Definition& definition : contents.definitions) {
    if (definition.offer == Definition::Offer::Inline) continue;
    listed.push_back({{definition.name, Role::Definition, definition.pointer}, definition.schema});
  }
  const auto add = [&](std::string name, Role role, const Message& message) {
    listed.push_back({{std::move(name), role, message.pointer},
                      add_envelope(message, document.entries()),
                      message.problem});
  };
  for (const Operation& operation : contents.operations) {
    add(operation.name, Role::Request, operation.request);
    for (const auto& [status, response] : operation.responses) {
      add(operation.name + ' ' + status, Role::Response, response);
    }
  }
  if (document.root_asserts() && contents.root)
    listed.insert(listed.begin(), {{}, contents.root->schema});
  return listed;
}

}  // namespace

std::string_view role_name(Role role) {
  switch (role) {
    case Role::Definition:
      return "definition";
    case Role::Request:
      return "request";
    case Role::Response:
      return "response";
  }
  return {};
}

std::vector<Component> components(json::Value document, const schema::Options& options,
                                  Arena& arena, Warnings* warnings) {
  Document read(document, options);
  std::vector<Component> rows;
  bool has_warned = false;
  for (auto& [component, entry, problem] : list_components(read)) {
    const schema::Schema& schema = read.entries().prepared(entry.flow, options.formats);
    const schema::Node* node = read.entries().node_of(entry, options.formats);
    if (!problem && node == nullptr) problem = read.entries().problem_of(entry, options.formats);
    std::optional<json::Value>& bundled = component.schema;
    if (!problem)
      note_problem(problem, [&] { bundled = rewriting::bundle_node(schema, *node, arena); });
    if (problem && warnings != nullptr && !std::exchange(has_warned, true)) {
      problem->message =
          "component " + schema::shown(component.name) + " has no schema: " + problem->message;
      problem->pointer = read.entries().as_written(problem->pointer.value_or(component.pointer));
      problem->argument = 0;
      warnings->push_back({Warning::Kind::CutShort, *problem});
    }
    rows.push_back(std::move(component));
  }
  if (auto hidden = read.hidden_schemas(); hidden && warnings != nullptr) {
    warnings->push_back(std::move(*hidden));
  }
  read.entries().report_warnings(warnings, 0);
  return rows;
}

}  // namespace jsw::documents
