// Names that mean nothing as written and are one slip from a name that does: a required member
// that nothing declares, and a format that nobody knows.
#include <set>

#include "base/budget.h"
#include "json/pointer.h"
#include "lint/inspection.h"
#include "lint/keywords/spelling.h"
#include "schema/applicable.h"
#include "schema/wording.h"

namespace jsw::lint {
namespace {

using json::Type, json::Value;
using schema::Keyword, schema::Kind, schema::Node, schema::shown;

// In a shorter name, one other letter makes another word: `min` and `max`, `date` and `data`.
constexpr size_t kShortestWithEdit = 5;

// Names that differ only in a digit are a series: `line1` and `line2`, `int32` and `int64`.
bool is_misspelling(std::string_view written, std::string_view known) {
  const auto without_digits = [](std::string_view name) {
    std::string letters(name);
    std::erase_if(letters, [](char c) { return c >= '0' && c <= '9'; });
    return letters;
  };
  const Slip slip = slip_between(written, known);
  if (slip == Slip::Further) return false;
  if (slip == Slip::None) return true;
  const size_t longer = std::max(written.size(), known.size());
  const bool is_long = slip == Slip::Swap
                           ? longer > 2
                           : longer >= kShortestWithEdit - (written.size() != known.size() ? 1 : 0);
  return is_long && without_digits(written) != without_digits(known);
}

// The subschemas that can apply to the same value, around the node and within it.
schema::NodeList neighbours_of(Inspection& inspection, const Node& node) {
  schema::NodeList around{&node};
  std::set<uint32_t> seen{node.id};
  for (size_t next = 0; next < around.size(); ++next) {
    for (const questions::Step& step : inspection.uses.of(*around[next])) {
      poll();
      if (!step.descends() && seen.insert(step.parent->id).second) around.push_back(step.parent);
    }
  }
  schema::NodeList all = schema::in_place_closure(around);
  inspection.solver.spend(all.size());
  return all;
}

// The declared name that an undeclared one is a misspelling of.
std::optional<std::string_view> intended_name(Inspection& inspection, std::string_view name,
                                              schema::NodeSpan nodes,
                                              const std::set<std::string_view>& listed) {
  const std::string written = folded(name);
  std::optional<std::string_view> intended;
  for (const Node* node : nodes) {
    // What an unresolved reference leads to may declare it.
    const Keyword* rule = node->find(Kind::Rule);
    if (rule != nullptr && rule->form == schema::Rule::Form::Unresolved) return std::nullopt;
    if (schema::declared_property(*node, name) != nullptr) return std::nullopt;
    const Keyword* patterns = node->find(Kind::PatternProperties);
    const auto matches = [&](const schema::Edge& edge) {
      return edge.pattern->match(name) != Truth::No;
    };
    if (patterns != nullptr && std::ranges::any_of(patterns->edges, matches)) return std::nullopt;
  }
  for (const Node* node : nodes) {
    const Keyword* properties = node->find(Kind::Properties);
    if (properties == nullptr) continue;
    inspection.solver.spend(properties->edges.size());
    for (const schema::Edge& edge : properties->edges) {
      if (!intended && !listed.contains(edge.name) && is_misspelling(written, folded(edge.name)))
        intended = edge.name;
    }
  }
  return intended;
}

void check_names(Inspection& inspection, const Node& node, Value names,
                 const std::string& pointer) {
  std::set<std::string_view> listed;
  for (const Value name : names.items()) {
    poll();
    if (name.is(Type::String)) listed.insert(name.string());
  }
  schema::NodeList nodes;
  for (size_t at = 0; at < names.items().size() && inspection.solver.work_left() > 0; ++at) {
    poll();
    const Value name = names.items()[at];
    if (!name.is(Type::String) || schema::declared_property(node, name.string()) != nullptr)
      continue;
    if (nodes.empty()) nodes = neighbours_of(inspection, node);
    if (const auto intended = intended_name(inspection, name.string(), nodes, listed)) {
      inspection.report(node, {"misspelt_name", pointer + '/' + std::to_string(at),
                               "the required property " + shown(name) +
                                   " is not declared: did you mean " + shown(*intended) + '?'});
    }
  }
}

// The names are taken as written, since a direction or a dialect changes those of the keyword.
void check_required(Inspection& inspection, const Node& node) {
  for (const Keyword& keyword : node.keywords) {
    if (keyword.kind != Kind::Required && keyword.kind != Kind::DependentRequired) continue;
    const Value& written = *node.source->find(keyword.name);
    const std::string pointer = schema::Schema::pointer(node, keyword);
    if (written.is(Type::Array)) check_names(inspection, node, written, pointer);
    if (!written.is(Type::Object)) continue;
    for (const json::Member& rule : written.members()) {
      std::string below = pointer;
      json::append_token(below, rule.name);
      if (rule.value.is(Type::Array)) check_names(inspection, node, rule.value, below);
    }
  }
}

void check_format(Inspection& inspection, const Node& node) {
  // clang-format off
  constexpr std::string_view kFormats[] = {
      "date-time", "date", "time", "duration", "email", "idn-email", "hostname", "idn-hostname",
      "ipv4", "ipv6", "uri", "uri-reference", "iri", "iri-reference", "uuid", "uri-template",
      "json-pointer", "relative-json-pointer", "regex",
      "int32", "int64", "float", "double", "byte", "binary", "password"};
  // Not standard, but meant as they stand: validators and generators know them.
  constexpr std::string_view kOthers[] = {"uint32", "uint64", "sint32", "sint64", "int", "bytes", "regexp"};
  // clang-format on
  const Value* format = node.source->find("format");
  if (format == nullptr || !format->is(Type::String)) return;
  const std::string_view name = format->string();
  if (std::ranges::count(kFormats, name) + std::ranges::count(kOthers, name) > 0) return;
  // Kubernetes drops the hyphens from a format's name.
  const bool is_kubernetes = schema::Schema::dialect(node).has(schema::Word::Validations);
  const std::string written = folded(name);
  for (const std::string_view known : kFormats) {
    if (!is_misspelling(written, folded(known)) || (is_kubernetes && name == folded(known)))
      continue;
    const std::string message =
        "the format " + shown(name) + " is unknown: did you mean " + shown(known) + '?';
    return inspection.report(node, {"misspelt_name", pointer_to_member(node, "format"), message},
                             message);
  }
}

}  // namespace

void find_misspelt_names(Inspection& inspection) {
  for (const Node* node : inspection.own_nodes) {
    poll();
    if (inspection.uses.is_asserted(*node)) check_required(inspection, *node);
    check_format(inspection, *node);
  }
}

}  // namespace jsw::lint
